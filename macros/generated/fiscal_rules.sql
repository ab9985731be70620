{# Written by `make generate` from src/shelfcast/core/_fiscal.py. #}
{% macro fiscal_rules() %}
    {{ return({
        "nrf": {
            "pattern": "4-5-4",
            "year_end_month": 1,
            "year_end": "nearest"
        },
        "overrun_days": {
            "nearest": 3,
            "last": 0
        },
        "weeks_before": {
            "4-4-5": [
                0,
                4,
                8,
                13,
                17,
                21,
                26,
                30,
                34,
                39,
                43,
                47
            ],
            "4-5-4": [
                0,
                4,
                9,
                13,
                17,
                22,
                26,
                30,
                35,
                39,
                43,
                48
            ],
            "5-4-4": [
                0,
                5,
                9,
                13,
                18,
                22,
                26,
                31,
                35,
                39,
                44,
                48
            ],
            "13x4": [
                0,
                4,
                8,
                12,
                16,
                20,
                24,
                28,
                32,
                36,
                40,
                44,
                48
            ]
        }
    }) }}
{% endmacro %}
