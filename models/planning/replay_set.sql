-- One ref for everything that the recommended orders are replayed from.
{{ named_relations([
    'int_reviews', 'int_planning_forecasts', 'int_error_persistence', 'int_review_overrides', 'int_series_terms',
    'int_sales_end', 'int_withheld_orders'
]) }}
