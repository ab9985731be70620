from datetime import date

import polars as pl
import pytest

from shelfcast.errors import UserError
from shelfcast.inputs.demo import write_demo


def test_the_demo_ends_last_sunday_and_a_new_week_leaves_its_past_alone(tmp_path):
    weeks = []
    for until in (date(2026, 3, 4), date(2026, 3, 8)):
        write_demo(tmp_path, until)
        weeks.append(pl.read_csv(tmp_path / "sales.csv", try_parse_dates=True))
    first, second = weeks
    assert (first["date"].max(), second["date"].max()) == (date(2026, 3, 1), date(2026, 3, 8))
    shared = pl.col("date").is_between(second["date"].min(), first["date"].max())
    assert first.filter(shared).equals(second.filter(shared))


def test_a_day_before_the_demo_is_refused(tmp_path):
    with pytest.raises(UserError, match="Set as_of to a later day"):
        write_demo(tmp_path, date(2020, 1, 1))
