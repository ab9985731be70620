import time

from shelfcast.runtime import progress
from shelfcast.runtime.progress import Progress


def test_a_single_step_says_how_long_it_has_run_or_how_far_its_parts_are(monkeypatch):
    lines = []
    monkeypatch.setattr(progress, "say", lines.append)

    def wait_for_a_line():
        count = len(lines)
        while len(lines) == count:
            with Progress("xgboost", 8, every=60) if count else Progress("idle", 1, every=60):
                time.sleep(0.01)

    with Progress("forecasters", 1, every=0.2):
        wait_for_a_line()
        while "xgboost: 0 of 8 done" not in lines:
            assert len(lines) < 20
            wait_for_a_line()
    assert lines[0].startswith("forecasters: ")
    assert lines[0].endswith("s so far")
