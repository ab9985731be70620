"""All that decides an order. `run` shows a whole order run, and `replay` the same rules on past sales.

`files`, `terms`, `costs`, `lead_times`, `stock`, the `gate` and the findings are plain functions on frames. `policy`
works on arrays, and holds the one stock simulator. Only `loading` and `tables` see the database.
"""

from shelfcast.orders.loading import order_reach
from shelfcast.orders.replay import run_replay
from shelfcast.orders.run import run_orders

__all__ = ["order_reach", "run_orders", "run_replay"]
