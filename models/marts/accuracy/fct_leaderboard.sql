with scores as (
    {{ accuracy_by(shared_errors(), []) }}
),

everywhere as (
    select
        forecaster,
        count(distinct series_index) as series_forecast,
        {{ wape() }} as wape_on_own_series
    from {{ ref('shelfcast', 'int_scored_errors') }}
    group by forecaster
)

select
    rank() over (order by scores.mase, scores.mae) as rank,
    scores.*,
    1 - {{ ratio('scores.mae', "max(scores.mae) filter (forecaster = 'naive') over ()") }} as gain_over_naive,
    everywhere.series_forecast,
    everywhere.wape_on_own_series
from scores
inner join everywhere using (forecaster)
