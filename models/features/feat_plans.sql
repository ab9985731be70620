-- depends_on: {{ ref('shelfcast', 'driver_screening') }}
with features as (
    {{ plan_features(ref('shelfcast', 'int_panel')) }}
)

select * from features
semi join {{ ref('shelfcast', 'feat_learned_nodes') }} using (node_index)
