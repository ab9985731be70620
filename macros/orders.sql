{# The terms in a products or stock row. One that makes no sense is null, and `bad_terms` says why. #}
{% macro order_terms() -%}
    {%- set written = "lower(replace(service_level, ',', '.'))" -%}
    {%- set number = "try_cast(rtrim(" ~ written ~ ", '% ') as double)" -%}
    {#- Nobody asks for a service level of a few percent, so 95 can only mean 95%. -#}
    {%- set share = "if(" ~ number ~ " >= 50, " ~ number ~ " / 100, " ~ number ~ ")" -%}
    {%- set rules = {
        "lead_time": ("lead_time between 0 and 1000", "ceil(lead_time)::integer", "from 0 to 1000 periods"),
        "pack_size": ("pack_size between 1 and 1e9 and pack_size % 1 = 0", "pack_size", "a whole number from 1"),
        "min_order": ("min_order between 0 and 1e9", "ceil(min_order)", "0 or more"),
        "service_level": (
            "coalesce(" ~ share ~ " > 0 and " ~ share ~ " < 1, " ~ written ~ " in ('', 'cost'))",
            share,
            "a share under 1, or cost",
        ),
    } -%}
    nullif(supplier, '') as supplier,
    {%- for column, (is_sensible, value, _) in rules.items() %}
        case when {{ is_sensible }} then {{ value }} end as {{ column }},
    {%- endfor %}
    coalesce({{ written }} = 'cost', false) as is_by_cost,
    nullif(concat_ws(
        '; '
        {%- for column, (is_sensible, _, wanted) in rules.items() %},
            case when not ({{ is_sensible }}) then '{{ column }} is ' || {{ column }} || ', not {{ wanted }}' end
        {%- endfor %}
    ), '') as bad_terms
{%- endmacro %}


{# The service_level setting for a column of ABC classes. Null asks for the least cost. #}
{% macro service_level_of(class) -%}
    {%- set level = setting("service_level") -%}
    {%- if level is mapping -%}
        case {{ class }}
            {%- for name in ["A", "B", "C"] %}
                when '{{ name }}' then {{ level.get(name, setting_defaults().service_level) }}
            {%- endfor %}
        end::double
    {%- else -%}
        {{ "null" if level == "cost" else level }}::double
    {%- endif -%}
{%- endmacro %}


{#
    Each override spread over its series, in proportion to the model's forecast. `forecasts` has a
    forecast for each series_index and period_start, as seen on each day in `seen_on`. Only the
    overrides made before that day count.
#}
{% macro override_shares(forecasts) -%}
    select
        overrides.override_id,
        reach.series_index,
        overrides.period_start,
        forecasts.seen_on,
        forecasts.forecast,
        overrides.forecast * coalesce(
            {{ ratio("forecasts.forecast", "sum(forecasts.forecast) over one_override") }},
            1 / count(*) over one_override
        ) as final_forecast,
        -- The last made counts; of those made on one day, the one with more keys.
        row_number() over (
            partition by forecasts.seen_on, reach.series_index, overrides.period_start
            order by overrides.made_on desc, list_count([{{ key_columns("overrides") }}]) desc, overrides.override_id desc
        ) = 1 as is_applied
    from {{ ref("shelfcast", "stg_overrides") }} as overrides
    inner join {{ ref("shelfcast", "int_override_reach") }} as reach using (override_id)
    inner join {{ forecasts }} as forecasts using (series_index, period_start)
    where overrides.made_on < forecasts.seen_on and overrides.forecast >= 0
    window one_override as (partition by forecasts.seen_on, overrides.override_id)
{%- endmacro %}
