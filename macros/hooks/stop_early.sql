{# A fault in a file fails the very model that read it, so that `dbt retry` reads the corrected one. #}
{% macro stop_on_bad_input(rows) %}
    {% set name = rows.identifier.removeprefix("raw_") %}
    {% set is_unreadable = "outcome = 'rejected'" ~ (" and fault is null" if name == "sales" else "") %}
    {# A row of these bears on one order or one question, so only a file that is mostly wrong stops the build. #}
    {% set is_lenient = name in ("deliveries", "scenarios", "suppliers", "receipts") %}
    {% set share, limit = (0.5, "half") if is_lenient else (shelfcast.setting("max_rejected_share"), "max_rejected_share allows") %}
    with counted as (
        select
            count(*) filter (outcome in ('read', 'rejected')) as row_count,
            count(*) filter ({{ is_unreadable }}) as rejected_count,
            {# A file's row can become several, one for each plan or period. Sales are too many to tell apart. #}
            count(distinct (file, line)) filter ({{ is_unreadable }}) as lines_rejected,
            {{ "row_count" if name == "sales" else "count(distinct (file, line)) filter (outcome in ('read', 'rejected'))" }}
                as lines_read
        from {{ rows }}
        where exists (select 1 from {{ rows }} where {{ is_unreadable }})
    ),

    problems as (
        select problem as message from {{ rows }} where outcome = 'error'

        union all

        select
            format(
                '{} of the {} rows of {{ name }} cannot be read, which is more than {{ limit }}. '
                || 'The first is {}, line {}: {}. Correct the rows or the formats{{ ", or raise that setting" if not is_lenient }}. '
                || '{{ rows.schema }}.{{ rows.identifier }} has them all, with the outcome rejected.',
                lines_rejected, lines_read, file, line, problem
            ) as message
        from counted
        cross join (select file, line, problem from {{ rows }} where {{ is_unreadable }} order by all limit 1)
        where rejected_count > row_count * {{ share }}
    )

    select error(string_agg(message, chr(10))) from problems having count(*) > 0
{% endmacro %}
