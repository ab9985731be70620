{% set request = {
    'given': given_vars(),
    'input_models': input_models(),
    'command_line_vars': invocation_args_dict.get('vars', {}) | list,
    'has_host': execute and graph.nodes.values() | rejectattr('package_name', 'eq', 'shelfcast') | list | length > 0,
} %}

with started as materialized (
    select
        if(
            version > {{ history_format() }},
            json_object(
                'problem',
                replace({{ text_literal(newer_history_message('this warehouse', '?')) }}, '?', version::varchar)
            ),
            {{ call_python('start', request) }}::json
        ) as reply
    from {{ source('shelfcast_history', 'format') }}
)

-- A wrong setting fails this model, so that `dbt retry` checks the corrected one.
select
    coalesce(reply ->> '$.answer.settings', error(reply ->> '$.problem')) as settings,
    reply ->> '$.answer.folder' as folder,
    reply ->> '$.answer.versions' as versions
from started
