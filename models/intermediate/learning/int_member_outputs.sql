{{ config(materialized='view') }}

{% for name in [
    'naive', 'seasonal_naive', 'mean', 'ets', 'linear', 'random_forest', 'xgboost',
    'sarimax', 'prophet', 'mlp', 'lstm', 'lstm_rf'
] %}
    select '{{ name }}' as forecaster, * from {{ ref('shelfcast', 'forecast_' ~ name) }}
    {{ "union all by name" if not loop.last }}
{% endfor %}
