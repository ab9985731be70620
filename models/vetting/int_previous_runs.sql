-- A backdated build follows the run that came before its own origin.
with published as (
    select distinct series_id, run_id, origin, made_at
    from {{ published_rows('forecasts') }}
    where {{ is_current_kind() }} and made_at < {{ run_started() }}
)

select
    series.series_index,
    series_id,
    arg_max(run_id, (origin, made_at)) filter (origin <= {{ last_period('period_start') }}) as run_id,
    max(origin) as newest_origin
from published
inner join {{ ref('shelfcast', 'int_series') }} as series using (series_id)
group by series.series_index, series_id
