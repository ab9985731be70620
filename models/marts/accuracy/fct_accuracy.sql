{{ accuracy_by_series(ref('shelfcast', 'int_scored_errors')) }}
