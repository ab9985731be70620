"""Moves data between the database and arrays, a partition of the series at a time."""
