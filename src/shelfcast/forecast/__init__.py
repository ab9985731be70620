"""From demand to one forecast."""
