{#
    What the overrides make of each series' forecast. `forecasts` has a forecast for each
    series_index and period_start, as seen on each day in `seen_on`. Only the overrides made before
    that day count.

    A row has its series' whole `forecast` and `final_forecast`, and the `part` of them that is down
    to its override. The parts of the rows that are applied add up to 1.
#}
{% macro override_shares(forecasts) -%}
    with given as (
        select
            overrides.override_id,
            overrides.period_start,
            overrides.date,
            overrides.made_on,
            overrides.forecast as value,
            list_count([{{ key_columns("overrides") }}]) as key_count,
            reach.* exclude (override_id),
            forecasts.seen_on,
            forecasts.forecast
        from {{ ref("shelfcast", "stg_overrides") }} as overrides
        inner join {{ ref("shelfcast", "int_override_reach") }} as reach using (override_id)
        inner join {{ forecasts }} as forecasts using (series_index, period_start)
        where overrides.made_on < forecasts.seen_on and overrides.forecast >= 0
    ),

    -- One that covers several series is spread in proportion to the model's forecasts.
    spread as (
        select
            *,
            value * coalesce(
                {{ ratio("forecast * coalesce(key_share, 1)", "sum(forecast * coalesce(key_share, 1)) over one_override") }},
                1 / count(*) over one_override
            ) as own_value,
            override_id = max(override_id) over one_day as is_newest,
            max((made_on, key_count, override_id)) over one_family as family_rank,
            count(distinct finer_keys) over one_family as slice_count,
            count(distinct date) over one_slice as date_count,
            count(distinct isodow(date)) over one_slice as weekday_count
        from given
        window
            one_override as (partition by seen_on, override_id),
            one_family as (partition by seen_on, series_index, period_start, family),
            one_slice as (partition by seen_on, series_index, period_start, family, finer_keys),
            one_day as (partition by seen_on, series_index, family, finer_keys, date)
    ),

    covering as (
        select
            spread.*,
            is_newest and family_rank = max(family_rank) over one_cell as is_applied,
            coalesce(key_share, 1 / slice_count) * case
                when date_count = 1 then 1
                when weekday_count = 1 then 7 / day(last_day(period_start))
                else days.share
            end as cover
        from spread
        inner join {{ ref("shelfcast", "int_day_shares") }} as days on spread.date = days.day
        window one_cell as (partition by seen_on, series_index, period_start)
    ),

    totalled as (
        select
            *,
            sum(cover) filter (is_applied) over one_cell as covered,
            sum(own_value) filter (is_applied) over one_cell as stated
        from covering
        window one_cell as (partition by seen_on, series_index, period_start)
    )

    select
        override_id,
        series_index,
        period_start,
        seen_on,
        forecast,
        -- The model fills in what they leave uncovered. Five weeks cover more than their month.
        stated / greatest(round(covered, 5), 1) + forecast * greatest(1 - round(covered, 5), 0) as final_forecast,
        cover / covered as part,
        is_applied
    from totalled
{%- endmacro %}
