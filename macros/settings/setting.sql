{# Every setting and its default. docs/settings.md explains them; settings.py checks them. #}
{% macro setting_defaults() %}
    {{ return({
        "data_dir": none,
        "inputs": {},
        "columns": {},
        "date_format": none,
        "decimal_mark": none,
        "encoding": none,
        "max_rejected_share": 0.01,
        "max_data_age_days": none,
        "as_of": none,
        "series_keys": ["store_id", "category"],
        "measure": "units",
        "grain": "week",
        "sales_grain": none,
        "week_start": "monday",
        "missing_periods": "zero",
        "exclude_statuses": ["cancelled", "canceled", "void", "voided"],
        "exclude_channels": [],
        "max_order_value": none,
        "min_history": 1,
        "still_trading_only": false,
        "smooth_spikes": false,
        "spike_deviations": 3,
        "country": none,
        "event_rules_seed": none,
        "plan_options": {},
        "signal_options": {},
        "max_parts": 50000,
        "horizon": 4,
        "backtest_folds": 4,
        "backtest_step": none,
        "backtest_window": "expanding",
        "warmup_folds": 3,
        "forecasters": "standard",
        "forecaster_params": {},
        "max_series_per_forecaster": 200,
        "store_clusters": none,
        "tuning_trials": 0,
        "tuning_search": "tpe",
        "tune_by": "all",
        "studies": [],
        "review_period": 2,
        "lead_time": 2,
        "service_level": 0.95,
        "inventory_scenarios": [],
        "shortage_cost": 10,
        "holding_cost": 1,
        "one_off_cost": 0,
        "capacity": none,
        "unit_price": 10,
        "max_cost_share": 0.05,
        "workers": none,
        "dask_scheduler": none,
        "memory_limit": none,
        "publish_dir": "published",
        "marts_schema": "marts",
    }) }}
{% endmacro %}


{% macro demo_defaults() %}
    {{ return({
        "forecasters": "all",
        "country": "US",
        "inventory_scenarios": [
            {"review_period": 1, "lead_time": 1},
            {"review_period": 4, "lead_time": 0},
        ],
    }) }}
{% endmacro %}


{% macro is_demo() %}
    {{ return(var("data_dir", none) is none and not var("inputs", none)) }}
{% endmacro %}


{# While dbt parses, nothing has been checked yet, so models render with the default. #}
{% macro setting(name) %}
    {% set default = shelfcast.setting_defaults()[name] %}
    {% if not execute %}
        {{ return(default) }}
    {% endif %}
    {% if shelfcast.is_demo() %}
        {% set default = shelfcast.demo_defaults().get(name, default) %}
    {% endif %}
    {% set value = var(name, none) %}
    {{ return(default if value is none else value) }}
{% endmacro %}


{% macro all_keys() %}
    {{ return(["store_id", "region", "channel", "category", "product_id"]) }}
{% endmacro %}
