"""Forecasts as rows, and back again."""
