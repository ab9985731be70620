{% set horizon = setting('horizon') %}
{% set drivers = driver_columns(['plan', 'event', 'signal']) %}
{% set has_discount = 'price' in drivers and 'base_price' in drivers %}
{% set promotions = built_rows(
    ref('shelfcast', 'driver_screening'), 'where marks_promotion and dropped_because is null order by column_name'
) %}
{% set least_availability = 0.25 %}

-- depends_on: {{ ref('shelfcast', 'int_nodes') }}, {{ ref('shelfcast', 'int_series_sales') }}
with {% if has_parts() %}
    weighted as (
        select
            *,
            -- Sales from more than a horizon ago are known at every origin that uses this row.
            greatest(sum(actual::decimal(28, 4)) over (
                partition by part_index order by period_index
                rows between {{ periods_in('year') + horizon }} preceding and {{ horizon + 1 }} preceding
            ), 0)::double as weight
        from {{ ref('shelfcast', 'int_part_panel') }}
    ),

    nodes as (
        select
            series_index as node_index,
            period_index,
            any_value(series_sales.actual) as actual,
            {% for column in drivers %}
                {{ weighted_mean(column, 'weight * is_open') }}::float as {{ column }},
            {% endfor %}
            coalesce(nullif({{ weighted_mean('is_open', 'weight') }}, 0), avg(is_open))::float as is_open,
            {{ weighted_mean('in_stock', 'weight') }}::float as in_stock,
            bool_or(is_listed_open) as is_listed_open
        from weighted
        left join {{ ref('shelfcast', 'int_series_sales') }} as series_sales using (series_index, period_index)
        group by series_index, period_index

        union all by name

        select modelled.node_index, parts.* exclude (part_index, series_index)
        from {{ ref('shelfcast', 'int_part_panel') }} as parts
        inner join {{ ref('shelfcast', 'int_nodes') }} as modelled using (part_index)
    )
{% else %}
    nodes as (
        select series_index as node_index, * exclude (part_index, series_index)
        from {{ ref('shelfcast', 'int_part_panel') }}
    )
{% endif %}

select
    *,
    -- Sales as if open and in stock throughout; unknown where too little of the period was.
    case
        when actual is not null and is_open * in_stock >= {{ least_availability }}
            then greatest(actual, 0) / (is_open * in_stock)
    end::float as demand,
    {{ "coalesce(price < 0.95 * base_price, false)" if has_discount else "false" }}
    {% for driver in promotions %}
        or {{ driver.column_name }} > 0.25
    {% endfor %} as is_promotion
from nodes
