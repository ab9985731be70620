"""From the members' forecasts to the one that is published. Start at `pipeline`."""
