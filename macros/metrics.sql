{#
    Every accuracy metric, for each combination of `dimensions` and forecaster. `errors` needs
    series_index, forecaster, actual, forecast, the quantiles, naive_error, naive_square_error and
    mean_forecast. Sums are taken by series first, because the relative metrics average over series.
#}
{% macro accuracy_by(errors, dimensions) -%}
    {%- set groups = (dimensions + ["forecaster"]) | join(", ") -%}
    with by_series as (
        select
            {{ groups }},
            count(*) as points,
            sum(actual) as actuals,
            sum(abs(actual)) as absolute_actuals,
            sum(actual ^ 2) as squared_actuals,
            sum(forecast - actual) as errors,
            sum(abs(forecast - actual)) as absolute_errors,
            sum((forecast - actual) ^ 2) as squared_errors,
            count(nullif(actual, 0)) as nonzero_points,
            sum(abs((forecast - actual) / nullif(actual, 0))) as percentage_errors,
            sum(((forecast - actual) / nullif(actual, 0)) ^ 2) as squared_percentage_errors,
            sum(2 * abs(forecast - actual) / (abs(forecast) + abs(nullif(actual, 0)))) as symmetric_errors,
            count(nullif(naive_error, 0)) as scaled_points,
            sum(abs(forecast - actual) / nullif(naive_error, 0)) as scaled_errors,
            sum(abs(p50 - actual) / nullif(naive_error, 0)) as scaled_p50_errors,
            sqrt(avg((forecast - actual) ^ 2 / nullif(naive_square_error, 0))) as series_rmsse,
            {{ ratio("abs(errors)", "abs(sum(mean_forecast - actual))") }} as relative_mean_error,
            {{ ratio("absolute_errors", "sum(abs(mean_forecast - actual))") }} as relative_mae,
            {{ ratio("squared_errors", "sum((mean_forecast - actual) ^ 2)") }} as relative_mse,
            sum({{ pinball_loss() }}) as pinball_losses,
            sum((actual between p10 and p90)::integer) as covered_80,
            sum((actual between p05 and p95)::integer) as covered_90
        from {{ errors }}
        where actual is not null
        group by {{ groups }}{{ ", series_index" if "series_index" not in dimensions }}
    )

    select
        {{ groups }},
        count(*) as series_count,
        sum(points)::bigint as point_count,
        {{ ratio("sum(errors)", "sum(actuals)") }} as bias,
        sum(absolute_errors) / point_count as mae,
        sqrt(sum(squared_errors) / point_count) as rmse,
        {{ r_squared("sum(squared_errors)", "sum(actuals)", "sum(squared_actuals)", "point_count") }} as r2,
        {{ ratio("sum(absolute_errors)", "sum(absolute_actuals)") }} as wape,
        sum(percentage_errors) / sum(nonzero_points) as mape,
        sqrt(sum(squared_percentage_errors) / sum(nonzero_points)) as rmspe,
        sum(symmetric_errors) / sum(nonzero_points) as smape,
        sum(scaled_errors) / sum(scaled_points) as mase,
        sum(scaled_p50_errors) / sum(scaled_points) as p50_mase,
        avg(series_rmsse) as rmsse,
        {{ geometric_mean("relative_mean_error") }} as arme,
        {{ geometric_mean("relative_mae") }} as armae,
        {{ geometric_mean("relative_mse") }} as armse,
        sum(pinball_losses) / point_count as pinball_loss,
        sum(covered_80) / point_count as coverage_80,
        sum(covered_90) / point_count as coverage_90
    from by_series
    group by {{ groups }}
{%- endmacro %}


{# The same for each series, as a mart shows it. #}
{% macro accuracy_by_series(errors) -%}
    select series.series_id, scores.* exclude (series_index, series_count)
    from ({{ accuracy_by(errors, ["series_index"]) }}) as scores
    inner join {{ ref("shelfcast", "int_series") }} as series using (series_index)
{%- endmacro %}


{# Of rows that have an `actual`. #}
{% macro wape(error="forecast - actual") -%}
    {{ ratio("sum(abs(" ~ error ~ "))", "sum(abs(actual))") }}
{%- endmacro %}


{% macro quantile_levels() %}
    {{ return({"p05": 0.05, "p10": 0.1, "p50": 0.5, "p90": 0.9, "p95": 0.95}) }}
{% endmacro %}


{% macro quantile_columns(relation=none, names=none) -%}
    {%- for name in names or quantile_levels() %}{{ relation ~ "." if relation }}{{ name }}::double as {{ name }}{{ ", " if not loop.last }}{% endfor -%}
{%- endmacro %}


{# The deciles that are not among the five quantiles. #}
{% macro other_deciles(relation=none) -%}
    {{ quantile_columns(relation, ["p20", "p30", "p40", "p60", "p70", "p80"]) }}
{%- endmacro %}


{# The mean over the five quantiles. #}
{% macro pinball_loss() -%}
    (
        {%- for name, level in quantile_levels().items() %}
            {{ "+" if not loop.first }} (actual - {{ name }}) * ({{ level }} - (actual < {{ name }})::integer)
        {%- endfor %}
    ) / {{ quantile_levels() | length }}
{%- endmacro %}


{# Null where the actuals do not vary, give or take rounding. #}
{% macro r_squared(squared_errors, actuals, squared_actuals, points) -%}
    {%- set variation = "(" ~ squared_actuals ~ " - " ~ actuals ~ " ^ 2 / " ~ points ~ ")" -%}
    case when {{ variation }} > 1e-12 * {{ squared_actuals }} then 1 - {{ squared_errors }} / {{ variation }} end
{%- endmacro %}


{# One perfect series would make the whole mean zero, so zeros count only when they are all there is. #}
{% macro geometric_mean(value) -%}
    coalesce(exp(avg(ln(nullif({{ value }}, 0)))), max({{ value }}))
{%- endmacro %}


{# Forecasters are compared only where all of them made a forecast. #}
{% macro shared_errors() -%}
    (select * from {{ ref("shelfcast", "int_scored_errors") }} where is_shared)
{%- endmacro %}
