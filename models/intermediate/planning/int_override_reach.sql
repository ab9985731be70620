with matches as (
    {{ match_scopes(ref('shelfcast', 'stg_overrides'), 'override_id', ref('shelfcast', 'int_series'), 'series_index') }}
)

select * from matches
