"""Whether a difference is real: statistical tests and studies."""
