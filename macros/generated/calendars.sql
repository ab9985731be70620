{# Written by `make generate` from core/calendar.py. #}
{% macro calendars() %}
    {{ return({
        "day": {
            "spans": {
                "cycle": 7,
                "month": 28,
                "quarter": 91,
                "half_year": 182,
                "year": 364
            },
            "windows": {
                "short": 7,
                "stop": 14,
                "month": 28,
                "quarter": 91,
                "half_year": 182,
                "year": 364
            }
        },
        "week": {
            "spans": {
                "cycle": 1,
                "month": 4,
                "quarter": 13,
                "half_year": 26,
                "year": 52
            },
            "windows": {
                "short": 2,
                "stop": 3,
                "month": 4,
                "quarter": 13,
                "half_year": 26,
                "year": 52
            }
        },
        "month": {
            "spans": {
                "cycle": 1,
                "month": 1,
                "quarter": 3,
                "half_year": 6,
                "year": 12
            },
            "windows": {
                "short": 2,
                "stop": 2,
                "month": 3,
                "quarter": 6,
                "half_year": 6,
                "year": 12
            }
        },
        "13x4": {
            "spans": {
                "cycle": 1,
                "month": 1,
                "quarter": 3,
                "half_year": 6,
                "year": 13
            },
            "windows": {
                "short": 2,
                "stop": 2,
                "month": 3,
                "quarter": 6,
                "half_year": 6,
                "year": 13
            }
        }
    }) }}
{% endmacro %}
