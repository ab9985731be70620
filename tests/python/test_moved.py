import subprocess
import sys
import warnings
from importlib import import_module

import pytest

from shelfcast._moved import MOVED, NAMES, PACKAGES


@pytest.mark.parametrize("old", sorted(MOVED.keys() - NAMES.keys() - set(PACKAGES)))
def test_an_old_path_gives_the_very_module_at_the_new_one(old):
    assert import_module(f"shelfcast.{old}") is import_module(f"shelfcast.{MOVED[old]}")


@pytest.mark.parametrize("old", NAMES)
def test_only_a_retired_name_warns(old):
    module = import_module(f"shelfcast.{old}")
    for name, home in NAMES[old].items():
        with warnings.catch_warnings(record=True, action="always") as warned:
            getattr(module, name)
        told = [each for each in warned if f"shelfcast.{old}.{name}" in str(each.message)]
        assert len(told) == home.startswith("_retired"), name
    assert not hasattr(module, "no_such_name")


def test_every_form_of_import_works_in_a_new_process():
    script = """
import pickle
from shelfcast.report.content import page_content
import shelfcast.inventory
import shelfcast.forecasting.launches.overlay
from shelfcast import significance
from shelfcast.forecasting import pools
from shelfcast.panel import *
assert page_content.__module__ == "shelfcast.publishing.report.content"
assert shelfcast.inventory is shelfcast.planning.inventory
assert significance is shelfcast.evidence.significance
assert pools is shelfcast.runtime._pools
assert (Panel, EFFECTS) == (shelfcast.core.Panel, shelfcast.core.EFFECTS)
assert shelfcast.combining._launches.overlay.__name__ == "shelfcast.combining._launches.overlay"
assert pickle.loads(b"cshelfcast.backtest\\nGroup\\n.") is shelfcast.backtesting._training.Group
"""
    done = subprocess.run(
        [sys.executable, "-c", script], capture_output=True, text=True, check=False
    )
    assert done.returncode == 0, done.stderr
