{#
    The fiscal calendar's `name` and `months_in_year`, or none. core/fiscal.py has its rule, and gives DuckDB
    the two functions that look it up. Without one, these give the usual years and months.
#}
{% macro fiscal_calendar() %}
    {{ return(setting("fiscal") if execute else none) }}
{% endmacro %}


{# Whether the periods that are forecast are the fiscal calendar's. #}
{% macro by_fiscal_period() %}
    {{ return(setting("grain") == "month" and fiscal_calendar() is not none) }}
{% endmacro %}


{% macro months_in_year() %}
    {{ return(fiscal_calendar().months_in_year if fiscal_calendar() else 12) }}
{% endmacro %}


{# Months or fiscal periods, counted from the first of the year 0. #}
{% macro month_number(day) -%}
    {%- if fiscal_calendar() -%}
        shelfcast_setup.fiscal_month({{ day }}::date)
    {%- else -%}
        (year({{ day }}) * 12 + month({{ day }}) - 1)
    {%- endif -%}
{%- endmacro %}


{% macro first_day_of_month(number) -%}
    {%- if fiscal_calendar() -%}
        shelfcast_setup.fiscal_month_start({{ number }})
    {%- else -%}
        make_date(({{ number }}) // 12, ({{ number }}) % 12 + 1, 1)
    {%- endif -%}
{%- endmacro %}


{# What the history calls the calendar that the periods were cut by. Days and weeks are the same under any. #}
{% macro calendar_name() -%}
    {{ fiscal_calendar().name if by_fiscal_period() else "gregorian" }}
{%- endmacro %}
