{{ accuracy_by(ref('shelfcast', 'int_shared_errors'), ['horizon']) }}
