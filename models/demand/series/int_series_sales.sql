{% set keys = series_keys() | join(', ') %}
{% set unknown = ref('shelfcast', 'int_unknown_sales') %}
{% set is_unknown = any_row(unknown, 'true')
    and '(series_index, period_index) in (select series_index, period_index from ' ~ unknown ~ ')' %}

-- depends_on: {{ ref('shelfcast', 'stg_sales') }}
-- depends_on: {{ ref('shelfcast', 'int_series') }}
-- depends_on: {{ ref('shelfcast', 'int_days') }}
with totals as (
    {% if setting('measure') == 'orders' %}
        select series.series_index, sales.period_index, {{ measure_total() }} as actual
        from {{ sales_in_periods() }} as sales
        inner join {{ ref('shelfcast', 'int_series') }} as series using ({{ keys }})
    {% else %}
        select subseries.series_index, sales.period_index, sum(sales.actual::decimal(28, 4)) as actual
        from {{ ref('shelfcast', 'int_subseries_sales') }} as sales
        inner join {{ ref('shelfcast', 'int_subseries') }} as subseries using (subseries_index)
    {% endif %}
    group by all
),

-- Each total is followed by the empty periods up to the next. Filling those in without a join keeps
-- the rows in order, so that a range of series can be read without the rest.
spells as (
    select
        series_index,
        period_index as listed_index,
        actual::double as listed,
        coalesce(
            lead(period_index) over (partition by series_index order by period_index), {{ last_period() }} + 1
        ) as next_index
    from totals
    order by series_index, period_index
),

periods as (
    select *, unnest(range(listed_index, next_index))::integer as period_index
    from spells
)

select
    series_index,
    period_index,
    case
        when {{ is_unknown }} then null
        when period_index = listed_index and listed is not null then listed
        else {{ 0 if setting('missing_periods') == 'zero' else 'null' }}
    end as actual
from periods
