{% set request = {
    'given': given_vars(),
    'input_models': input_models(),
    'command_line_vars': invocation_args_dict.get('vars', {}) | list,
    'has_host': execute and graph.nodes.values() | rejectattr('package_name', 'eq', 'shelfcast') | list | length > 0,
} %}

with started as materialized (
    select {{ call_python('start', request) }}::json as reply
),

unknown_findings as (
    select
        format(
            'Setting hold_on has {}, which is no finding. Spell it as fct_data_health does, or remove it.', name
        ) as message
    from (select unnest((reply -> '$.answer.hold_on')::varchar[]) as name from started)
    where lower(trim(name)) not in (select finding from {{ ref('shelfcast', 'finding_kinds') }})
)

-- A wrong setting fails this model, so that `dbt retry` checks the corrected one.
select
    coalesce(reply ->> '$.answer.settings', error(reply ->> '$.problem')) as settings,
    reply ->> '$.answer.folder' as folder,
    reply ->> '$.answer.versions' as versions
from started
{{ stop_on('unknown_findings', 'settings') }}
