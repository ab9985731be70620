"""Reads users' files and tables into typed rows that remember their file and line."""
