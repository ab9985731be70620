"""The `linear` forecaster: its model, its terms and the ridge solver."""

from shelfcast.forecasters.linear.model import forecast

__all__ = ["forecast"]
