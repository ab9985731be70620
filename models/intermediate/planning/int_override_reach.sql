with matches as (
    {{ match_scopes(ref('stg_overrides'), 'override_id', ref('int_series'), 'series_index') }}
)

select * from matches
