{# The first day of the day, week, month or quarter that holds `day`. A month is the fiscal period, if there is one. #}
{% macro period_of(day, grain=none) -%}
    {%- set grain = grain or setting("grain") -%}
    {%- if grain == "day" -%}
        {{ day }}
    {%- elif grain == "week" -%}
        {%- set weekdays = ["monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday"] -%}
        ({{ day }} - ((isodow({{ day }}) + {{ 6 - weekdays.index(setting("week_start")) }}) % 7)::integer)
    {%- elif grain == "month" and fiscal_calendar() -%}
        {{ first_day_of_month(month_number(day)) }}
    {%- else -%}
        date_trunc('{{ grain.removeprefix("calendar_") }}', {{ day }})::date
    {%- endif -%}
{%- endmacro %}


{% macro add_periods(day, periods) -%}
    {%- if by_fiscal_period() -%}
        {%- set month = month_number(day) -%}
        least(
            {{ first_day_of_month(month ~ " + " ~ periods) }} + ({{ day }} - {{ first_day_of_month(month) }})::integer,
            {{ first_day_of_month(month ~ " + " ~ periods ~ " + 1") }} - 1
        )
    {%- else -%}
        ({{ day }} + ({{ periods }}) * interval 1 {{ setting("grain") }})::date
    {%- endif -%}
{%- endmacro %}


{# The length of a grain that is held in a column. For a fiscal period it is only near. #}
{% macro length_of(grain) -%}
    case {{ grain }}
        when 'day' then interval 1 day
        when 'week' then interval 7 day
        when 'quarter' then interval 3 month
        else interval 1 month
    end
{%- endmacro %}


{# The first day that a row covers, given its stamp and the column that holds its grain. #}
{% macro first_day_covered(day, grain) -%}
    case {{ grain }}
        when 'day' then {{ day }}
        {%- for coarser in ["week", "month", "calendar_month", "quarter"] %}
        when '{{ coarser }}' then {{ period_of(day, coarser) }}
        {%- endfor %}
    end
{%- endmacro %}


{% macro last_day_covered(day, grain) -%}
    case
        {%- if fiscal_calendar() %}
        when {{ grain }} = 'month' then {{ first_day_of_month(month_number(day) ~ " + 1") }} - 1
        {%- endif %}
        when {{ grain }} is not null then ({{ first_day_covered(day, grain) }} + {{ length_of(grain) }})::date - 1
    end
{%- endmacro %}


{% macro own_calendar() %}
    {% set has_13_periods = by_fiscal_period() and months_in_year() == 13 %}
    {{ return(calendars()["13x4" if has_13_periods else setting("grain")]) }}
{% endmacro %}


{# A cycle, month, quarter, half_year or year as a number of periods. #}
{% macro periods_in(span) %}
    {{ return(own_calendar().spans[span]) }}
{% endmacro %}


{# What a period is called in a message. #}
{% macro period_word() -%}
    {{ "fiscal period" if by_fiscal_period() else setting("grain") }}
{%- endmacro %}


{# On average. #}
{% macro days_in_period() %}
    {{ return({"day": 1, "week": 7, "month": 365.25 / months_in_year()}[setting("grain")]) }}
{% endmacro %}


{# The periods to average over: as many as in the span, or more if that would be too few. #}
{% macro window_of(span) %}
    {{ return(own_calendar().windows[span]) }}
{% endmacro %}


{# How far back last year is: whole years, so far that the period after it is known at the origin. #}
{% macro last_year_lag() %}
    {% set year = periods_in("year") %}
    {{ return(year * ((setting("horizon") + periods_in("cycle") + year - 1) // year)) }}
{% endmacro %}


{# The periods after which a suspected outlier gets its second look. #}
{% macro review_lag() %}
    {{ return(window_of("short")) }}
{% endmacro %}


{# The hindsight that last year's features may use: a quarter, if the horizon leaves that much. #}
{% macro settling_lag() %}
    {{ return([window_of("quarter"), last_year_lag() - setting("horizon") - periods_in("cycle")] | min) }}
{% endmacro %}


{# A launch or opening with no sale is still expected for about a month after its date. #}
{% macro launch_grace() %}
    {{ return(periods_in("month")) }}
{% endmacro %}

{# What a row of a plan covers if its own dates cannot say. #}
{% macro finest_sales_grain() -%}
    (select arg_min(sales_grain, {{ length_of("sales_grain") }}) from {{ ref("shelfcast", "int_sales_grains") }})
{%- endmacro %}

{% macro trailing(periods) -%}
    rows between {{ periods - 1 }} preceding and current row
{%- endmacro %}


{# The last whole period, which is the origin of the real forecast: its period_index by default. #}
{% macro last_period(column="period_index") -%}
    (select max({{ column }}) from {{ ref("shelfcast", "int_periods") }} where not is_future)
{%- endmacro %}


{# The last period of the real forecast. The calendar runs on from there, for the orders. #}
{% macro horizon_end(column="period_index") -%}
    (select max({{ column }}) from {{ ref("shelfcast", "int_periods") }} where not is_past_horizon)
{%- endmacro %}


{% macro planning_reach() -%}
    (select reach from {{ ref("shelfcast", "order_reach") }})
{%- endmacro %}


{# How many periods after the last whole one `day` falls: 1 in the first period of the forecast. #}
{% macro steps_ahead(day) -%}
    {%- set origin = last_period("period_start") -%}
    {%- if setting("grain") == "month" -%}
        ({{ month_number(day) }} - {{ month_number(origin) }})
    {%- else -%}
        ({{ period_of(day) }} - {{ origin }}) // {{ 7 if setting("grain") == "week" else 1 }}
    {%- endif -%}
{%- endmacro %}


{% macro as_of_date() -%}
    {{ text_literal(setting("as_of")) if setting("as_of") else "null" }}::date
{%- endmacro %}


{# The last day that the sales cover. Stock with no date is taken to have been counted then. #}
{% macro sales_end() -%}
    (select last_day from {{ ref("shelfcast", "int_sales_end") }})
{%- endmacro %}
