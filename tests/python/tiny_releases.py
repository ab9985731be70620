"""Tiny releases, for the tests of the places that they go to."""

import json

from shelfcast.publish.marts import Marts
from shelfcast.publish.release import writing_marts


def publish(destination, run_id, kept=4, then=lambda folder: None, **facts):
    def write(folder):
        (folder / "parquet").mkdir(parents=True)
        (folder / "parquet/mart.parquet").write_text(run_id)
        (folder / "report.html").write_text(run_id)
        (folder / "run.json").write_text(json.dumps({"run_id": run_id, "marts": [], **facts}))

    return destination.publish(run_id, write, kept, then)


def roll_back(destination, *withdrawn):
    return destination.roll_back(withdrawn, lambda *sets: None)[1].run_id


def refuse(*arguments, **options):
    raise PermissionError("Access Denied")


def write_runs(session, relation, run_id, folder):
    """A release whose only mart is fct_runs."""
    with writing_marts(Marts(session, {"fct_runs": relation}), run_id, folder):
        pass
    (folder / "report.html").write_text(run_id)
