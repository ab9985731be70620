{{ with_series(ref('shelfcast', 'stg_stock')) }}
