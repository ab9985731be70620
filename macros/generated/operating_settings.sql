{# Written by `make generate` from settings.py. #}
{% macro operating_settings() %}
    {{ return([
        "workers",
        "dask_scheduler",
        "memory_budget",
        "memory_limit",
        "work_dir",
        "publish_dir",
        "publish_connection",
        "hold_on",
        "kept_sets",
        "marts_schema",
        "define_metrics",
        "data_dir",
        "inputs",
        "input_models",
        "as_of",
        "max_data_age_days",
        "max_rejected_share",
        "order_only"
    ]) }}
{% endmacro %}
