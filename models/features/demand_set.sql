-- One ref for everything that outliers and faults are found from.
{{ named_relations([
    'int_series', 'int_nodes', 'int_periods', 'int_folds', 'int_panel', 'int_launches', 'feat_planned',
    'feat_calendar'
]) }}
