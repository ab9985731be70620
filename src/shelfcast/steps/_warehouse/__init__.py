"""Reads the warehouse into arrays, and turns arrays back into rows."""
