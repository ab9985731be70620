"""One module or folder for each forecaster. `protocol` says what each takes and gives."""
