"""Runs a forecaster at each origin on what was known there, and tunes it."""
