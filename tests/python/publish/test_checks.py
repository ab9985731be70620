import duckdb

from shelfcast.publish.checks import check_marts


def test_each_broken_rule_is_named_and_a_sound_mart_is_not():
    rules = {"grain": ["id"], "required": ["units"], "rules": {"is_positive": "units > 0"}}
    marts = {
        "sound": {"relation": "(select range as id, 1 as units from range(9))", **rules},
        "broken": {
            "relation": "(values (1, 5), (1, null), (2, -1), (3, -1)) as rows(id, units)",
            **rules,
        },
    }
    assert check_marts(duckdb.connect(), marts) == [
        "broken has several rows for id: 1.",
        "broken breaks the rule 'units is required' in 1 rows.",
        "broken breaks the rule 'is_positive' in 2 rows.",
    ]
