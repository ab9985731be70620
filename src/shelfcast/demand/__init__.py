"""What SQL cannot tell about the sales: holidays, which drivers to use, missing sales, outliers and faults."""

from shelfcast.demand.run import check_sales, event_days, missing_sales, screen_drivers

__all__ = ["check_sales", "event_days", "missing_sales", "screen_drivers"]
