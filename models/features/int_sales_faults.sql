{% set keys = series_keys() | join(', ') %}

with in_files as (
    select * from {{ ref('shelfcast', 'stg_sales_rows') }}
    where fault is not null
),

strays as (
    select fault as finding, {{ file_and_line() }} || ': ' || problem || '.' as reason
    from in_files
    where fault = 'stray_date'
),

repeats as (
    select problem, file, line from in_files
    where fault = 'overlapping_files' and outcome = 'skipped'

    union all

    select format('{} repeats orders that are in {}', file, counted_file) as problem, file, line
    from {{ ref('shelfcast', 'stg_order_lines') }}
    where is_duplicate and file != counted_file
),

counted_once as (
    select
        'overlapping_files' as finding,
        format('{}. Left out: {:,} lines of {}, from line {} on.', problem, count(*), file, min(line)) as reason
    from repeats
    group by problem, file
),

-- These look at the sales lines, which is slow, so they are skipped if there is nothing to find.
lines as (
    select series.series_index, days.period_index, sales.file, sales.line, sales.date
    from {{ ref('shelfcast', 'stg_sales') }} as sales
    inner join {{ ref('shelfcast', 'int_series') }} as series using ({{ keys }})
    inner join {{ ref('shelfcast', 'int_days') }} as days on sales.date = days.day
    where {{
        any_row(output_of('sales_checks', 'sales_faults'), 'true')
        or any_row(ref('shelfcast', 'stg_sales_rows'), "fault is not null and outcome = 'read'")
    }}
),

maybe_twice as (
    select
        fault as finding,
        series_index,
        min(period_index) as first_index,
        min(format('{}, from line {} on. Both were counted.', problem, first_line)) as reason
    from (select *, min(line) over (partition by problem) as first_line from in_files)
    inner join lines using (file, line, date)
    group by all
),

examples as (
    select faults.finding, series_index, min((lines.file, lines.line)) as place
    from {{ output_of('sales_checks', 'sales_faults') }} as faults
    inner join lines using (series_index)
    where lines.period_index = {{ last_period() }}
    group by all
),

changes as (
    select
        faults.*,
        'the {{ period_word() }} of ' || periods.period_start as period,
        if(multiple > 1, format('{:,.0f} times', multiple), format('1/{:,.0f} of', 1 / multiple)) as how_much,
        case
            when faults.key = 'total' then 'The whole chain'
            else coalesce(faults.key || ' ' || faults.member, {{ keys_label('labels') }})
        end as name,
        min(place) over (partition by finding, name) as example,
        coalesce(format(', as in {}, line {}', example[1]::varchar, example[2]), '') as source
    from {{ output_of('sales_checks', 'sales_faults') }} as faults
    inner join {{ series_labels() }} as labels using (series_index)
    inner join {{ ref('shelfcast', 'int_periods') }} as periods on faults.first_index = periods.period_index
    left join examples using (finding, series_index)
),

told as (
    select
        finding,
        series_index,
        first_index,
        if(
            finding = 'renumbered',
            format('{} ends in {}, as {} starts with like sales{}.', name, period, successor, source),
            format('{} has sold {} its usual since {}{}.', name, how_much, period, source)
        ) as reason
    from changes
),

incomplete as (
    select
        'incomplete_period' as finding,
        series_index,
        min(period_index) as first_index,
        arg_max(reason, period_index) as reason
    from {{ ref('shelfcast', 'int_unknown_sales') }}
    -- Its lines are there, under the new key.
    where series_index not in (select series_index from told where finding = 'renumbered')
    group by series_index
)

{% for source in ['told', 'maybe_twice', 'incomplete', 'strays', 'counted_once'] %}
    select * from {{ source }}
    {{ "union all by name" if not loop.last }}
{% endfor %}
