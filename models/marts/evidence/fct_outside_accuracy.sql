{{ accuracy_by_series(ref('shelfcast', 'int_outside_errors')) }}
