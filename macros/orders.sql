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


{# The day on which the stock that a sale or delivery bears on was counted; null if that is not given. #}
{% macro count_date_for(row) -%}
    (
        select min(stock.counted_on)
        from {{ ref("shelfcast", "int_stock_rows") }} as stock
        where
            stock.series_index = {{ row }}.series_index
            {%- for key in all_keys() if key not in series_keys() %}
            and coalesce({{ row }}.{{ key }} in (stock.{{ key }}, 'All'), true)
            {%- endfor %}
    )
{%- endmacro %}
