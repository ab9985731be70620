{# Written by `make generate` from forecast/backtest/tuning.py. #}
{% macro tuning_folds() %}
    {{ return(2) }}
{% endmacro %}
