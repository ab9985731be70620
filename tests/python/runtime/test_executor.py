import socket
import time
from dataclasses import fields

import numpy as np
import pytest
from support import make_settings

from shelfcast.errors import UserError
from shelfcast.runtime._transport import InParquet
from shelfcast.steps import preflight


def test_a_panel_comes_back_whole_from_parquet(shop_data, tmp_path):
    panel = shop_data.panel.without(["attributes"])
    back = InParquet.written(panel, tmp_path / "pool.parquet")()
    for field in fields(panel):
        ours, theirs = (getattr(each, field.name) for each in (panel, back))
        np.testing.assert_array_equal(*(getattr(each, "values", each) for each in (ours, theirs)))


def test_an_unreachable_scheduler_is_named_quickly():
    with socket.socket() as reserved:
        reserved.bind(("127.0.0.1", 0))
        address, started = f"tcp://127.0.0.1:{reserved.getsockname()[1]}", time.monotonic()
        with pytest.raises(UserError, match="no Dask scheduler answered"):
            preflight.check(make_settings(dask_scheduler=address))
    assert time.monotonic() - started < 20
