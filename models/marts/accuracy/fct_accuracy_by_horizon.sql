{{ accuracy_by(ref('int_shared_errors'), ['horizon']) }}
