{{ accuracy_by(shared_errors(), ['horizon']) }}
