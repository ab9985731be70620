import csv
from datetime import date

import pytest
from support import ROOT

from shelfcast.demand.events import EventRule, events_of_chain, public_holidays, retail_events
from shelfcast.errors import UserError


def seed_rules():
    with (ROOT / "seeds/retail_events.csv").open() as file:
        rows = list(csv.reader(file))[1:]
    return [
        EventRule(*(int(c) if c.lstrip("-").isdigit() else c or None for c in row)) for row in rows
    ]


@pytest.mark.parametrize(
    ("country", "name", "last_day"),
    [
        (None, "Black Friday", date(2024, 11, 29)),
        (None, "Cyber Monday", date(2024, 12, 2)),
        (None, "Week before Easter", date(2024, 3, 31)),
        ("US", "Mother's Day", date(2024, 5, 12)),
        ("GB", "Mother's Day", date(2024, 3, 10)),
        ("SE", "Midsummer", date(2024, 6, 22)),
        ("CN", "Run-up to Lunar New Year", date(2024, 2, 9)),
        ("AE", "Run-up to Eid al-Fitr", date(2024, 4, 9)),
        ("GR", "Week before Easter", date(2024, 5, 5)),
        ("CN", "After Lunar New Year", date(2024, 2, 24)),
        ("TR", "Run-up to Eid al-Adha", date(2024, 6, 15)),
        ("IL", "Run-up to Passover", date(2024, 4, 22)),
        ("IN", "Run-up to Diwali", date(2024, 10, 30)),
    ],
)
def test_retail_events_fall_on_their_real_days(country, name, last_day):
    days = retail_events(seed_rules(), country, range(2024, 2025))
    assert max(event.day for event in days if event.name == name) == last_day


def test_public_holidays_follow_the_subdivision():
    epiphany = date(2024, 1, 6)
    assert epiphany in {event.day for event in public_holidays("DE-BY", range(2024, 2025))}
    assert epiphany not in {event.day for event in public_holidays("DE", range(2024, 2025))}


def test_a_broken_rule_is_named():
    with pytest.raises(UserError, match="Our sale"):
        retail_events(
            [EventRule("Our sale", None, "date", 13, 1, None, None, 0, 0)], None, range(2024, 2025)
        )


@pytest.mark.parametrize(("country", "eve"), [("EG", 1), ("SA", 1), ("TR", 1), ("BD", 2)])
def test_eid_is_the_feast_itself_and_not_the_first_day_off(country, eve):
    days = retail_events(seed_rules(), country, range(2022, 2023))
    assert max(event.day for event in days if event.name == "Ramadan") == date(2022, 5, eve)


def test_a_substitute_day_is_a_holiday_and_a_city_can_be_named():
    assert date(2022, 12, 27) in {event.day for event in public_holidays("uk", range(2022, 2023))}
    assert date(2022, 8, 8) in {
        event.day for event in public_holidays("de-augsburg", range(2022, 2023))
    }


@pytest.mark.parametrize(
    ("country", "rules", "years", "doubt"),
    [
        ("GB", [], range(2021, 2024), "GB alone lacks"),
        ("CH", [], range(2021, 2024), "Name a subdivision"),
        ("SE", [], range(2101, 2104), "No holidays of SE are known for 2102"),
        (
            "SE",
            [EventRule("Ours", None, "holiday", None, None, None, "SE:Nothing", 0, 0)],
            range(2021, 2024),
            "'Ours' finds no",
        ),
        ("US", [], range(2021, 2024), None),
        ("DE", [], range(2021, 2024), None),
        ("GB-ENG", [], range(2021, 2024), None),
    ],
)
def test_doubts_about_a_calendar_are_told(country, rules, years, doubt):
    doubts = [
        event.name
        for event in events_of_chain(rules, [], country, years)
        if event.source == "warning"
    ]
    assert [doubt in each for each in doubts] == [True] * bool(doubt)


def test_stores_keep_their_own_holidays():
    days = events_of_chain([], ["", "GB-SCT"], "GB-ENG", range(2021, 2024))
    keepers = {(event.day, event.calendar) for event in days}
    assert {
        (date(2022, 12, 25), None),
        (date(2022, 11, 30), "GB-SCT"),
        (date(2022, 4, 18), ""),
    } <= keepers


def test_a_holiday_that_is_moved_keeps_its_name_and_bridge_days_share_one():
    def named(country, year):
        return {each.day: each.name for each in public_holidays(country, range(year, year + 1))}

    colombia, hungary, states = named("CO", 2024), named("HU", 2024), named("US", 2021)
    assert (colombia.get(date(2024, 1, 6)), colombia[date(2024, 1, 8)]) == (None, "Epiphany")
    assert hungary[date(2024, 8, 19)] == hungary[date(2024, 12, 27)] == "Substitute holiday"
    assert (states[date(2021, 7, 4)], states[date(2021, 7, 5)]) == (
        "Independence Day",
        "Substitute holiday",
    )
