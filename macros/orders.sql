{#
    These terms of a row, of those that are listed here. One that makes no sense is null, and `bad_terms` says why.
    A time can be given in periods or in days, and comes as a `duration`.
#}
{% macro order_terms(names) -%}
    {%- set written = "lower(replace(service_level, ',', '.'))" -%}
    {%- set number = "try_cast(rtrim(" ~ written ~ ", '% ') as double)" -%}
    {#- Nobody asks for a service level of a few percent, so 95 can only mean 95%. -#}
    {%- set share = "if(" ~ number ~ " >= 50, " ~ number ~ " / 100, " ~ number ~ ")" -%}
    {%- set periods, days = ("@ between 0 and 1000", "@", "from 0 to 1000"), ("@ between 0 and 3650", "@", "from 0 to 3650") -%}
    {%- set rules = {
        "lead_time": periods,
        "lead_time_days": days,
        "transit_time": periods,
        "transit_time_days": days,
        "review_period": ("@ between 1 and 366 and @ % 1 = 0", "@::integer", "a whole number of periods from 1"),
        "pack_size": ("@ between 0.001 and 1e9", "@", "above 0"),
        "min_order": ("@ between 0 and 1e9", "@", "0 or more"),
        "min_order_value": ("@ >= 0", "@", "0 or more"),
        "shelf_life_days": ("@ >= 1", "floor(@)", "1 or more"),
        "order_days": ("@ = '' or " ~ weekdays_in("@") ~ " is not null", weekdays_in("@"), "days such as Mon, Thu"),
        "service_level": (
            "coalesce(" ~ share ~ " > 0 and " ~ share ~ " < 1, " ~ written ~ " in ('', 'cost'))",
            share,
            "a share under 1, or cost",
        ),
    } -%}
    {%- set values, complaints = {}, [] -%}
    {%- for column, (is_sensible, value, wanted) in rules.items() if column in names or column[:-5] in names -%}
        {%- do values.update({column: ("case when " ~ is_sensible ~ " then " ~ value ~ " end").replace("@", column)}) -%}
        {%- do complaints.append(
            ("case when not (" ~ is_sensible ~ ") then '@ is ' || @ || ', not " ~ wanted ~ "' end").replace("@", column)
        ) -%}
    {%- endfor -%}
    {%- for name in names %}
        {{ duration(values[name], values[name ~ "_days"]) if name.endswith("_time") else values[name] }} as {{ name }},
    {%- endfor %}
    {%- if "service_level" in names %}
        coalesce({{ written }} = 'cost', false) as is_by_cost,
    {%- endif %}
    nullif(concat_ws('; ', {{ complaints | join(", ") }}), '') as bad_terms
{%- endmacro %}


{# The days if there are any, or else the periods. Its first field is its whole length, so that durations compare. #}
{% macro duration(periods, days) -%}
    case
        when {{ days }} is not null then {'length': ceil({{ days }})::double, 'periods': 0::double, 'days': ceil({{ days }})::integer}
        when {{ periods }} is not null
            then {'length': {{ periods }} * {{ days_in_period() }}, 'periods': ({{ periods }})::double, 'days': 0}
    end
{%- endmacro %}


{# The lead time in the settings. #}
{% macro usual_lead_time() -%}
    {{ duration(setting("lead_time"), "null::integer" if setting("lead_time_days") is none else setting("lead_time_days")) }}
{%- endmacro %}


{# The weekdays that a text such as "Mon, Thu" or "mon-fri" names, from 0 for Monday; null if it cannot be read. #}
{% macro weekdays_in(text) -%}
    {%- set names = "['monday', 'tuesday', 'wednesday', 'thursday', 'friday', 'saturday', 'sunday']" -%}
    {%- set plain = namespace(text="lower(" ~ text ~ ")") -%}
    {%- for words, meaning in [
        ("daily|every day|any day", "mon-sun"), ("weekdays", "mon-fri"), (" and ", ","), (" *[-–] *| to ", "-")
    ] -%}
        {%- set plain.text = "regexp_replace(" ~ plain.text ~ ", '" ~ words ~ "', '" ~ meaning ~ "', 'g')" -%}
    {%- endfor -%}
    list_transform(
        [list_transform(regexp_extract_all({{ plain.text }}, '[^ ,;/&|+]+'), lambda span: list_transform(
            string_split(span, '-'),
            lambda word: list_position(list_transform(
                {{ names }}, lambda name: length(word) > 1 and starts_with(name || 's', rtrim(word, '.'))
            ), true) - 1
        ))],
        lambda spans: case
            when list_count(flatten(spans)) = length(flatten(spans)) and length(spans) > 0 then list_filter(
                range(7),
                lambda day: list_bool_or(list_transform(
                    spans, lambda span: (day - span[1] + 7) % 7 <= (span[-1] - span[1] + 7) % 7
                ))
            )
        end
    )[1]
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


{# So many probabilities, each in the middle of an equal share. #}
{% macro even_levels(count) -%}
    [{% for place in range(count) %}{{ (place + 0.5) / count }}{{ ", " if not loop.last }}{% endfor %}]
{%- endmacro %}
