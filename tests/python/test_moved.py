import subprocess
import sys
from importlib import import_module

import pytest

from shelfcast._moved import MOVED


@pytest.mark.parametrize(("old", "new"), MOVED.items())
def test_an_old_path_gives_the_very_module_at_the_new_one(old, new):
    assert import_module(old) is import_module(new)
    assert import_module(old).__spec__.name == new


def test_every_form_of_import_works_in_a_new_process():
    script = """
import pickle
from shelfcast.report.content import page_content
import shelfcast.inventory
from shelfcast import significance
assert page_content.__module__ == "shelfcast.publishing.report.content"
assert shelfcast.inventory is shelfcast.planning.inventory
assert significance is shelfcast.evidence.significance
assert pickle.loads(b"cshelfcast.backtest\\nGroup\\n.") is shelfcast.forecasting.backtest.Group
"""
    done = subprocess.run(
        [sys.executable, "-c", script], capture_output=True, text=True, check=False
    )
    assert done.returncode == 0, done.stderr
