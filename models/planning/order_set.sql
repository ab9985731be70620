-- One ref for everything that today's orders are planned from.
{{ named_relations([
    'training_set', 'int_forecasts', 'int_order_forecasts', 'int_error_persistence', 'int_series_stock',
    'int_sales_end', 'int_withheld_orders', 'stock_simulation'
]) }}
