{{ config(materialized='replaced_view') }}

{% set horizon = setting('horizon') %}
{% set drivers = driver_columns(['plan', 'event', 'signal']) %}

-- The sub-series periods, and each series' as its sub-series add up to them.
-- depends_on: {{ ref('shelfcast', 'int_nodes') }}, {{ ref('shelfcast', 'int_series_sales') }}
-- depends_on: {{ ref('shelfcast', 'int_subseries') }}
{% if has_subseries() %}
    with weighted as (
        select
            *,
            -- Sales from more than a horizon ago are known at every origin that uses this row.
            greatest(sum(actual::decimal(28, 4)) over (
                partition by subseries_index order by period_index
                rows between {{ periods_in('year') + horizon }} preceding and {{ horizon + 1 }} preceding
            ), 0)::double as weight
        from {{ ref('shelfcast', 'int_subseries_panel') }}
    ),

    -- An outlet is open while any of its range is, so one product's delisting closes nothing.
    outlets as (
        select
            weighted.series_index,
            weighted.period_index,
            sum(weight) as weight,
            coalesce(max(is_open) filter (is_foreseen), max(is_open)) as is_open,
            max(open_share) as open_share,
            bool_or(is_foreseen) as is_foreseen
        from weighted
        inner join {{ ref('shelfcast', 'int_subseries') }} as subseries using (subseries_index)
        group by weighted.series_index, weighted.period_index, subseries.store_id, subseries.region, subseries.channel
    ),

    openings as (
        select
            series_index,
            period_index,
            coalesce(
                nullif({{ weighted_mean('if(is_foreseen, is_open, null)', 'weight') }}, 0),
                avg(is_open) filter (is_foreseen),
                avg(is_open)
            )::float as is_open,
            coalesce(nullif({{ weighted_mean('open_share', 'weight') }}, 0), avg(open_share))::float as open_share
        from outlets
        group by series_index, period_index
    ),

    ranges as (
        select
            series_index,
            period_index,
            {% for column in drivers %}
                {{ weighted_mean(column, 'weight * is_open') }}::float as {{ column }},
            {% endfor %}
            {{ weighted_mean('in_stock', 'weight * open_share') }}::float as in_stock,
            bool_and(is_before_launch) as is_before_launch,
            bool_and(is_delisted) as is_delisted,
            bool_or(is_listed_open) as is_listed_open
        from weighted
        group by series_index, period_index
    )

    select series_index as node_index, * exclude (series_index)
    from ranges
    inner join openings using (series_index, period_index)
    left join {{ ref('shelfcast', 'int_series_sales') }} using (series_index, period_index)

    union all by name

    select nodes.node_index, subseries.* exclude (subseries_index, series_index, is_foreseen)
    from {{ ref('shelfcast', 'int_subseries_panel') }} as subseries
    inner join {{ ref('shelfcast', 'int_nodes') }} as nodes using (subseries_index)
{% else %}
    select series_index as node_index, * exclude (subseries_index, series_index, is_foreseen)
    from {{ ref('shelfcast', 'int_subseries_panel') }}
{% endif %}
