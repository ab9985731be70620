-- Each store or product that has been replaced, with the last of its line.
with recursive named as (
    {% for input, key in [('products', 'product_id'), ('stores', 'store_id')] %}
        select '{{ key }}' as key, replaces_{{ key }} as id, {{ key }} as successor_id, file, line
        from {{ readable_rows(input) }}
        where replaces_{{ key }} != ''
        {{ "union all" if not loop.last }}
    {% endfor %}
),

-- One that several claim cannot be shared out, and stays as it is.
links as (
    select key, id, successor_id, file, line from named
    qualify
        count(distinct successor_id) over (partition by key, id) = 1
        and row_number() over (partition by key, id order by file, line) = 1
),

chains as (
    select key, id, successor_id, file, line, [id] as passed from links -- noqa: AM07

    union all

    select
        chains.key,
        chains.id,
        links.successor_id,
        chains.file,
        chains.line,
        list_append(chains.passed, links.id) as passed
    from chains
    inner join links on chains.key = links.key and chains.successor_id = links.id
    where not list_contains(chains.passed, links.id)
),

loops as (
    select
        format(
            '{}, line {}: replaces_{} leads round in a loop: {}. Clear it for the oldest of them.',
            file, line, key, array_to_string(list_append(passed, id), ' is replaced by ')
        ) as message
    from chains
    where successor_id = id and id = list_min(passed)
)

select key, id, successor_id, len(passed) as steps, file, line
from chains
qualify steps = max(steps) over (partition by key, id)
{{ stop_on('loops', 'key') }}
