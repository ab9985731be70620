{# The fiscal_calendar setting as a mapping, or none. #}
{% macro fiscal_calendar() %}
    {% set given = setting("fiscal_calendar") %}
    {{ return(fiscal_rules().nrf if given == "nrf" else given) }}
{% endmacro %}


{# Whether the periods that are forecast are the fiscal calendar's. #}
{% macro by_fiscal_period() %}
    {{ return(setting("grain") == "month" and fiscal_calendar() is not none) }}
{% endmacro %}


{# For each month of the year, how many weeks come before it. None without a fiscal calendar. #}
{% macro weeks_before_periods() %}
    {{ return(fiscal_calendar() and fiscal_rules().weeks_before[fiscal_calendar().pattern]) }}
{% endmacro %}


{% macro months_in_year() %}
    {{ return(weeks_before_periods() | length if fiscal_calendar() else 12) }}
{% endmacro %}


{# The body of the call, in which `name` stands for `value`. It is then worked out, and written out, only once. #}
{% macro with_value(name, value) -%}
    list_transform([{{ value }}], lambda {{ name }}: {{ caller() }})[1]
{%- endmacro %}


{# The rest of these are as in core/_fiscal.py. Without a fiscal calendar, they give the usual years and months. #}
{% macro first_day_of_year(year) -%}
    {%- set rule = fiscal_calendar() -%}
    {%- if rule -%}
        {%- set latest -%}
            ((make_date({{ year }} - {{ (rule.year_end_month > 6) | int }}, 1, 1) + interval {{ rule.year_end_month }} month)::date
            + {{ fiscal_rules().overrun_days[rule.year_end] }})
        {%- endset -%}
        {{ period_of(latest, "week") }}
    {%- else -%}
        make_date({{ year }}, 1, 1)
    {%- endif -%}
{%- endmacro %}


{# A week is in the year that holds its middle day, or its last if the year may not overrun. #}
{% macro fiscal_year_of(day) -%}
    {%- set rule = fiscal_calendar() -%}
    {%- if rule -%}
        {%- set deciding_day = period_of(day, "week") ~ " + " ~ (6 - fiscal_rules().overrun_days[rule.year_end]) -%}
        (year({{ deciding_day }} - interval {{ rule.year_end_month }} month) + {{ (rule.year_end_month > 6) | int }})
    {%- else -%}
        year({{ day }})
    {%- endif -%}
{%- endmacro %}


{# From 1 for the week that holds the year's first day. #}
{% macro fiscal_week_of(day) -%}
    {%- call with_value("year_start", first_day_of_year(fiscal_year_of(day))) -%}
        ({{ day }} - {{ period_of("year_start", "week") }}) // 7 + 1
    {%- endcall -%}
{%- endmacro %}


{# Months or fiscal periods, counted from the first of the year 0. #}
{% macro month_number(day) -%}
    {%- call with_value("own_day", day ~ "::date") -%}
        {{ fiscal_year_of("own_day") }} * {{ months_in_year() }} - 1 +
        {% if fiscal_calendar() -%}
            {%- call with_value("own_week", fiscal_week_of("own_day")) -%}
                len(list_filter({{ weeks_before_periods() }}, lambda weeks: weeks < own_week))
            {%- endcall -%}
        {%- else -%}
            month(own_day)
        {%- endif -%}
    {%- endcall -%}
{%- endmacro %}


{% macro first_day_of_month(number) -%}
    {%- set year, place = "own_number // " ~ months_in_year(), "own_number % " ~ months_in_year() -%}
    {%- call with_value("own_number", "(" ~ number ~ ")::integer") -%}
        {%- if fiscal_calendar() -%}
            {{ first_day_of_year(year) }} + 7 * {{ weeks_before_periods() }}[{{ place }} + 1]
        {%- else -%}
            make_date({{ year }}, {{ place }} + 1, 1)
        {%- endif -%}
    {%- endcall -%}
{%- endmacro %}


{# What the history calls the calendar that the periods were cut by. Days and weeks are the same under any. #}
{% macro calendar_name() -%}
    {%- set rule = fiscal_calendar() -%}
    {%- if by_fiscal_period() -%}
        {{ rule.pattern }} from {{ setting("week_start") }}, {{ rule.year_end }} in month {{ rule.year_end_month }}
    {%- else -%}
        gregorian
    {%- endif -%}
{%- endmacro %}
