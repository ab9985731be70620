{{ config(materialized='replaced_view') }}

select
    series.series_id,
    final.period_start,
    final.horizon,
    final.forecast,
    final.forecast - effects.season - effects.events - effects.plans - effects.signals as base,
    effects.season::double as season,
    effects.events::double as events,
    effects.plans::double as price_and_promotion,
    effects.signals::double as signals
from {{ ref('shelfcast', 'int_final_forecasts') }} as final
inner join {{ output_of('forecast', 'effects') }} as effects using (series_index, horizon)
inner join {{ ref('shelfcast', 'int_series') }} as series using (series_index)
