-- One ref for everything that a forecaster trains on.
{{ named_relations([
    'int_series', 'int_nodes', 'int_periods', 'int_folds', 'int_panel', 'int_drivers', 'int_calendar_events',
    'event_days', 'int_recurring_events', 'stg_stores', 'freak_values', 'feat_activity', 'feat_openings', 'feat_planned',
    'feat_demand', 'feat_smoothed', 'feat_learned_nodes', 'feat_origin', 'feat_target', 'feat_calendar',
    'feat_scenarios', 'int_launches', 'stg_attributes'
]) }}
