"""The policy's arrays from rows, and its results as rows."""
