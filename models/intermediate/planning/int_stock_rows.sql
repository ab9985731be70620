{{ with_series(ref('stg_stock')) }}
