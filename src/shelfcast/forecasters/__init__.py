"""One module for each forecaster. `protocol` says what they have in common."""
