{# A series' sales are unknown if outlets that make this much of them are missing. #}
{% set least_share = 0.1 %}

with missing as (
    select
        outlets.*,
        periods.period_start,
        concat_ws(' / ', coalesce(nullif(store_id, 'All'), nullif(region, 'All')), nullif(channel, 'All')) as outlet,
        format(
            '{} has {:,} lines for the {{ period_word() }} of {}, and usually has {:,.0f}.',
            coalesce(nullif(outlet, ''), 'The chain'), outlets.line_count, periods.period_start, usual_lines
        ) as reason
    from {{ ref('shelfcast', 'missing_sales') }}
    inner join {{ ref('shelfcast', 'int_outlet_periods') }} as outlets using (outlet_index, period_index)
    inner join {{ ref('shelfcast', 'int_periods') }} as periods using (period_index)
),

shares as (
    select
        series.series_index,
        sales.store_id,
        sales.region,
        sales.channel,
        count(*) / sum(count(*)) over (partition by series.series_index) as share
    from {{ ref('shelfcast', 'stg_sales') }} as sales
    inner join {{ ref('shelfcast', 'int_series') }} as series using ({{ series_keys() | join(', ') }})
    where
        {{ any_row(ref('shelfcast', 'missing_sales'), 'true') }}
        and sales.date < (select min(period_start) from missing)
        and sales.date > {{ add_periods(last_period('period_start'), -periods_in('half_year')) }}
    group by series.series_index, sales.store_id, sales.region, sales.channel
)

select series_index, period_index, arg_max(reason, (share, reason)) as reason
from missing
inner join shares using (store_id, region, channel)
group by series_index, period_index
having sum(share) >= {{ least_share }}
