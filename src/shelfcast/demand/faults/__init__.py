"""Recognises a fault of the export in the newest sales, by what those sales have been like before."""
