{% set drivers = driver_columns(['plan', 'event']) %}
{% set has_both_prices = 'price' in drivers and 'base_price' in drivers %}
{% set promotions = built_rows(
    ref('shelfcast', 'driver_screening'), 'where marks_promotion and dropped_because is null order by column_name'
) %}
{# Scaling up the sales of less of a period than this would mostly scale up noise. #}
{% set least_availability = 0.25 %}
{% set opening_inputs = [
    any_row(ref('shelfcast', 'int_drivers'), "column_name in ('is_open', 'was_open')"),
    any_row(ref('shelfcast', 'stg_stores'), 'coalesce(opened_on, closed_on) is not null'),
    any_row(ref('shelfcast', 'stg_products'), 'coalesce(launched_on, discontinued_on) is not null'),
] %}
{% set needs_windows = has_subseries() or true in opening_inputs %}
{% set lengths = '(select list(relative_length order by period_index) from ' ~ ref('shelfcast', 'int_periods') ~ ')' %}
{# A period is a promotion if its price is under this share of the base, or this much of it is flagged. #}
{% set deal_price, least_flagged = 0.95, 0.25 %}

-- depends_on: {{ ref('shelfcast', 'int_series_sales') }}

-- The one place that decides what a period was, and so what its zero means.
with compared as (
    {% if needs_windows %}
        select
            *,
            -- A shop that opens on Saturdays only is fully open on a seventh of the week.
            open_share / avg(nullif(open_share, 0)) over last_year as share_of_usual_opening,
            coalesce(bool_or(actual > 0) over so_far, false) as has_sold
        from {{ ref('shelfcast', 'int_node_periods') }}
        window
            so_far as (partition by node_index order by period_index rows unbounded preceding),
            last_year as (partition by node_index order by period_index {{ trailing(periods_in('year')) }})
    {% else %}
        -- Where nothing is ever shut, this gives the same without sorting every row.
        select
            periods.*,
            1 as share_of_usual_opening,
            coalesce(periods.period_index >= first_sales.period_index, false) as has_sold
        from {{ ref('shelfcast', 'int_node_periods') }} as periods
        left join (
            select series_index, min(period_index) as period_index
            from {{ ref('shelfcast', 'int_series_sales') }}
            where actual > 0
            group by series_index
        ) as first_sales on periods.node_index = first_sales.series_index
    {% endif %}
),

decided as (
    select
        * exclude (share_of_usual_opening, has_sold, is_before_launch, is_delisted),
        case
            when is_delisted then 'delisted'
            when not has_sold or is_before_launch and open_share = 0 then 'before_launch'
            when open_share = 0 or share_of_usual_opening < {{ least_availability }} then 'shut'
            when least(share_of_usual_opening, 1) * in_stock < {{ least_availability }} then 'out_of_stock'
            else 'on_sale'
        end::enum('before_launch', 'shut', 'out_of_stock', 'delisted', 'on_sale') as availability
    from compared
)

select
    *,
    -- Sales as if open and in stock throughout. They are unknown in any period that was not on sale.
    case
        when availability = 'on_sale' and actual is not null then greatest(actual, 0) / (open_share * in_stock)
        {{ '/ ' ~ lengths ~ '[period_index + 1]' if by_fiscal_period() }}
    end::float as demand,
    {{ "coalesce(price < " ~ deal_price ~ " * base_price, false)" if has_both_prices else "false" }}
    {% for driver in promotions %}
        or {{ driver.column_name }} > {{ least_flagged }}
    {% endfor %} as is_promotion
from decided
{% if needs_windows %}
    order by node_index
{% endif %}
