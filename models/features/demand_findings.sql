{# A day is missed if at least this share of its weekday have sales. #}
{% set usually_open = 0.8 %}
{# A quarterly figure that is published late can be this old, and still be the newest. #}
{% set nine_months = 275 %}

-- What there is to say of the sales, the calendar and the plans as a whole.
with store_gaps as (
    select
        store_id,
        period_index,
        period_index - lag(period_index) over (partition by store_id order by period_index) as gap
    from {{ ref('shelfcast', 'int_store_sales') }}
    where actual is not null
),

days as (
    select day, period_index, day in (select date from {{ ref('shelfcast', 'stg_sales_days') }}) as has_sales
    from {{ ref('shelfcast', 'int_days') }} as days
    where days.day <= {{ last_period('period_end') }}
)

select 'store_gone_quiet' as finding, store_id as subject
from store_gaps
left join {{ ref('shelfcast', 'stg_stores') }} as stores using (store_id)
where
    stores.closed_on is null and store_id not in (
        select store_id from {{ ref('shelfcast', 'int_outlet_periods') }}
        semi join {{ ref('shelfcast', 'missing_sales') }} using (outlet_index)
    )
group by store_id
having {{ last_period() }} - max(period_index) >= 2 * quantile_disc(gap, 0.9)

union all by name

select 'missing_day' as finding, day as subject
from days
qualify
    not has_sales and avg(has_sales::integer) over (partition by isodow(day)) >= {{ usually_open }}
    and period_index not in (select period_index from {{ ref('shelfcast', 'int_unknown_sales') }})
    and day not in (select day from {{ ref('shelfcast', 'int_calendar_events') }} where source = 'holiday')
    and day not in (
        select slot from {{ ref('shelfcast', 'int_plan_slots') }}
        where column_name in ('is_open', 'was_open') and value = 0
    )

union all by name

select 'sales_while_closed' as finding, {{ keys_label('series') }} as subject, count(*) as size
from {{ ref('shelfcast', 'int_panel') }} as panel
inner join {{ series_labels() }} as series on panel.node_index = series.series_index
where panel.open_share = 0 and panel.actual > 0
group by subject

union all by name

select
    'short_history' as finding,
    count(*) || ' of {{ setting("backtest_folds") }} remain' as subject,
    {{ setting('backtest_folds') }} - count(*) as size
from {{ ref('shelfcast', 'int_folds') }} where role = 'scored'

union all by name

select
    'short_warm_up' as finding,
    count(*) || ' of {{ setting("warmup_folds") }} remain' as subject,
    {{ setting('warmup_folds') }} - count(*) as size
from {{ ref('shelfcast', 'int_folds') }} where role = 'warmup'

union all by name

select 'partial_period' as finding, date as subject, line_count as size
from {{ ref('shelfcast', 'stg_sales_days') }}
where excluded_by is null and date not in (select day from days)

union all by name

select 'holidays_in_doubt' as finding, name as subject
from {{ ref('shelfcast', 'event_days') }} where source = 'warning'

union all by name

select 'unseen_holidays' as finding, name as subject
from {{ ref('shelfcast', 'int_calendar_events') }}
where {{ last_period() }} < {{ periods_in('year') }}
group by name
having min(period_index) > {{ last_period() }}

union all by name

select 'unseen_season' as finding, period_start as subject
from {{ ref('shelfcast', 'int_periods') }}
where is_future and period_index < {{ periods_in('year') }}

union all by name

select 'plans_end_too_soon' as finding, name || ' ends ' || last_date as subject
from {{ ref('shelfcast', 'int_drivers') }}
where
    name in (select name from {{ ref('shelfcast', 'stg_drivers') }} where input = 'plans')
    and role != 'signal' and name != 'in_stock'
    and {{ last_day_covered('last_date', 'row_grain') }} < {{ horizon_end('period_start') }}

union all by name

select 'signals_gone_stale' as finding, name || ' ends ' || last_date as subject
from {{ ref('shelfcast', 'int_drivers') }}
where role = 'signal' and last_date + {{ nine_months }} < {{ last_period('period_start') }}

union all by name

select 'unmatched_plans' as finding, name || ': ' || {{ keys_label() }} as subject
from {{ ref('shelfcast', 'int_driver_scopes') }}
where is_unusable or reach_rank not in (select reach_rank from {{ ref('shelfcast', 'int_driver_reach') }})

union all by name

select 'launches_without_series' as finding, kind || ' ' || id as subject
from {{ ref('shelfcast', 'int_coming') }}
where
    id not in (
        select unnest(product_ids) from {{ ref('shelfcast', 'int_planned_series') }} where kind = 'product'
        union
        select if(kind = 'product', product_id, store_id) from {{ ref('shelfcast', 'int_series') }}
        where if(kind = 'product', product_id, store_id) is not null
    )

union all by name

select 'mixed_totals' as finding, level as subject
from {{ ref('shelfcast', 'int_series_levels') }}
where member = 'Mixed'
group by level

union all by name

select
    'slow_movers' as finding,
    'all but the {{ setting("min_learned_series") }} biggest and those that sell often' as subject,
    count(*) as size
from {{ ref('shelfcast', 'feat_activity') }}
where period_index = {{ last_period() }} and is_slow_mover and not is_inactive
