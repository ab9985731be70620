{{ config(materialized='replaced_view') }}

{% set has_promotions = any_row(ref('shelfcast', 'int_panel'), 'is_promotion') %}
{% set review = review_lag() %}
{% set year = periods_in('year') %}
{% set quarter = window_of('quarter') %}

-- Lags and rolling figures. Periods that were not on sale are skipped, not counted as zeros.
with rolled as (
    select
        node_index,
        period_index,
        {% for lag in range(4) %}
            lag(demand, {{ lag }}) over in_time as lag_{{ lag }},
        {% endfor %}
        {% for span in ['short', 'month', 'quarter', 'half_year'] %}
            avg(demand) over last_{{ span }} as mean_{{ span }},
        {% endfor %}
        {% if has_promotions %}
            avg(demand) filter (not is_promotion) over last_month as ordinary_month,
            avg(demand) filter (not is_promotion) over last_quarter as ordinary_quarter,
            avg(demand) filter (is_promotion) over last_year as promoted_year,
        {% endif %}
        {% if setting('grain') == 'day' %}
            avg(demand) over (same_weekday {{ trailing(4) }}) as weekday_month,
            avg(demand) over (same_weekday {{ trailing(26) }}) as weekday_half_year,
        {% endif %}
        median(demand) over last_quarter as median_quarter,
        median(demand) over last_year as median_year,
        stddev_samp(demand) over last_quarter as deviation_quarter,
        avg((demand = 0)::integer) over last_quarter as zero_share_quarter,
        avg((demand = 0)::integer) over last_year as zero_share_year,
        -- The long means can wait for a second look at each period, which catches early outliers.
        coalesce(avg(reviewed_demand) over reviewed_year, mean_quarter) as mean_year,
        coalesce(avg(reviewed_demand) over reviewed_ever, mean_quarter) as mean_ever,
        avg(reviewed_demand) over (
            in_time range between {{ year + quarter - 1 }} preceding and {{ year }} preceding
        ) as quarter_last_year
    from {{ ref('shelfcast', 'feat_demand') }}
    semi join {{ ref('shelfcast', 'feat_learned_nodes') }} using (node_index)
    where demand is not null
    window
        in_time as (partition by node_index order by period_index),
        {% for span in ['short', 'month', 'quarter', 'half_year', 'year'] %}
            last_{{ span }} as (in_time {{ trailing(window_of(span)) }}),
        {% endfor %}
        reviewed_year as (in_time rows between {{ year + review - 1 }} preceding and {{ review }} preceding),
        reviewed_ever as (in_time rows between unbounded preceding and {{ review }} preceding),
        same_weekday as (partition by node_index, period_index % 7 order by period_index)
)

select
    *,
    -- The floors keep a level for a seasonal line through its pause.
    nullif(greatest(mean_quarter, mean_year / 2, mean_ever / 10), 0)::float as level
from rolled
