"""All that decides an order."""
