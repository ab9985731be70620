{{ with_stock_point(ref('shelfcast', 'stg_stock')) }}
