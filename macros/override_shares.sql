{#
    What the overrides make of each series' forecast. `forecasts` has a forecast for each
    series_index and period_start, as seen on each day in `seen_on`. Only the overrides made before
    that day count. One that covers several periods is spread over those with the same `view`.

    A row has its series' whole `forecast` and `final_forecast`, and the `part` of them that is down
    to its override. The parts of the rows that are applied add up to 1.
#}
{% macro override_shares(forecasts, view) -%}
    with given as (
        select
            overrides.override_id,
            forecasts.period_start,
            greatest(overrides.date, forecasts.period_start) as date,
            overrides.row_grain,
            1 + {{ steps_ahead("overrides.last_day") }} - {{ steps_ahead("overrides.date") }} as period_count,
            overrides.made_on,
            overrides.forecast as value,
            list_count([{{ key_columns("overrides") }}]) + coalesce(len(json_keys(overrides.levels)), 0) as key_count,
            reach.* exclude (override_id),
            forecasts.seen_on,
            forecasts.forecast
        from {{ ref("shelfcast", "stg_overrides") }} as overrides
        inner join {{ ref("shelfcast", "int_override_reach") }} as reach using (override_id)
        inner join {{ forecasts }} as forecasts
            on reach.series_index = forecasts.series_index
            and forecasts.period_start between overrides.period_start and overrides.last_day
        where overrides.made_on < forecasts.seen_on and overrides.forecast >= 0
    ),

    -- One that covers several series or periods is spread in proportion to the model's forecasts.
    -- Its periods that have no forecast keep their share.
    spread as (
        select
            *,
            value * count(distinct period_start) over one_override / period_count * coalesce(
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
            one_override as (partition by {{ view }}, override_id),
            one_family as (partition by seen_on, series_index, period_start, family),
            one_slice as (partition by seen_on, series_index, period_start, family, finer_keys),
            one_day as (partition by seen_on, series_index, family, finer_keys, date)
    ),

    covering as (
        select
            spread.*,
            is_newest and family_rank = max(family_rank) over one_cell as is_applied,
            coalesce(key_share, 1 / slice_count) * case
                when row_grain = 'week' or date_count > 1 and weekday_count = 1
                    then least(7 / ({{ add_periods("spread.period_start", 1) }} - spread.period_start), 1)
                when date_count = 1 then 1
                else days.share
            end as cover
        from spread
        inner join {{ ref("shelfcast", "int_days") }} as days on spread.date = days.day
        window one_cell as (partition by seen_on, series_index, spread.period_start)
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


{#
    An override for the period that starts on that day has to be made before this one. Until its sales are in, any
    day of it will do. Once they are, or in a backdated build, one that was made after the first morning would look ahead.
#}
{% macro override_deadline(period_start) -%}
    case
        when {{ period_start }} > {{ last_period("period_start") }} and {{ setting("as_of") is none }}
            then {{ add_periods(period_start, 1) }}
        else {{ period_start }} + {{ 0 if setting("grain") == "day" else 1 }}
    end
{%- endmacro %}


{# Whether some override covers the period that starts on that day. #}
{% macro is_overridden(period_start) -%}
    {{ period_start }} in (
        select unnest(generate_series(period_start, last_day, interval 1 day))::date
        from {{ ref("shelfcast", "stg_overrides") }}
    )
{%- endmacro %}


{# What a planner has to correct in a row of stg_overrides; null if nothing. #}
{% macro override_fault() -%}
    case
        when overrides.override_id not in (select override_id from {{ ref("shelfcast", "int_override_reach") }})
            then 'matches no series'
        when overrides.forecast < 0 then 'negative'
        when overrides.made_on >= {{ override_deadline(period_of("overrides.last_day")) }} then 'made too late'
    end
{%- endmacro %}


{% macro applied_overrides() -%}
    (
        select distinct 'ensemble' as forecaster, series_index, period_start, final_forecast
        from {{ ref("shelfcast", "int_override_shares") }}
        where is_applied
    )
{%- endmacro %}


{# The ensemble's forecasts of the periods that some override covers, however far ahead. #}
{% macro overridden_forecasts() -%}
    (
        select series_index, origin_index, origin, role, horizon, periods.period_start, forecast::double as forecast
        from {{ output_of("forecast", "forecasts") }}
        inner join {{ ref("shelfcast", "int_folds") }} using (origin_index)
        inner join {{ ref("shelfcast", "int_periods") }} as periods on origin_index + horizon = periods.period_index
        where forecaster = 'ensemble' and role != 'warmup' and {{ is_overridden("periods.period_start") }}
    )
{%- endmacro %}
