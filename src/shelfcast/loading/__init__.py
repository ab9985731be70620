"""Reads the database into arrays, and turns arrays back into rows."""
