"""The short log, on made-up events. The tutorial's test runs it on real builds."""

import json
import time

from shelfcast.cli import main
from shelfcast.cli.building import ShortLog


def event(name, text="", level="info", node="", **data):
    info = {"name": name, "level": level, "msg": text}
    return json.dumps({"info": info, "data": {"node_info": {"node_name": node}, **data}})


def shown(log, lines):
    return [line.split("  ", 1)[1] for line in log.follow(lines)]


def test_a_quiet_build_says_how_far_it_is():
    def slow():
        yield event("LogStartLine", node="raw_sales", total=9)
        yield event("LogStartLine", node="raw_plans", total=9)
        yield event("LogModelResult", node="raw_sales")
        time.sleep(0.5)

    first, *later = shown(ShortLog(most_quiet=0.1), slow())
    assert first == "Reading the project."
    assert later[-2:] == ["1 of 9 steps are done. Running raw_plans."] * 2


def test_only_the_routine_is_left_out():
    log = ShortLog()
    refusal = (
        "Runtime Error in model raw_sales (a.py)\n  Invalid Input Error: sales.csv has no dates."
    )
    lines = [
        event("FoundStats", "Found 256 models"),
        event("AdapterEventInfo", "Shelfcast adapter: ets: reused 7 of 8 folds"),
        "A library's own line\n",
        event("LogModelResult", "7 of 9 ERROR", "error", "raw_sales"),
        event("JinjaLogInfo", "Shelfcast forecast units."),
        event("RunResultWarning", "Warning in test see_fct_alerts", "warn", "see_fct_alerts"),
        event("RunResultWarning", "Warning in test theirs", "warn", "theirs"),
        event("RunResultError", refusal, "error"),
    ]
    assert shown(log, lines)[1:] == [
        "ets: reused 7 of 8 folds",
        "A library's own line",
        "Warning in test theirs",
    ]
    assert log.closing == ["Shelfcast forecast units."]
    assert log.errors == ["sales.csv has no dates."]


def test_a_flag_that_dbt_does_not_know_fails_in_its_words(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    assert main(["build", "--quickly"]) == 1
    assert "--quickly" in capsys.readouterr().out
