version: 2

models:
  - name: int_deliveries
    description: One row per delivery, with its stock point and whether it counts.
  - name: int_node_prices
    description: One row per node that a scenario moves, with what a unit of it costs and brings.
  - name: int_order_forecasts
    description: One row per series and step that today's orders look at, with overrides applied.
  - name: int_review_overrides
    description: One row per replayed review, series and step that an override had set by then.
  - name: int_reviews
    description: One row per period in which the replay may review.
  - name: int_series_classes
    description: One row per series, with its ABC class and mean demand.
  - name: int_series_costs
    description: One row per series, with its price and costs for a unit.
  - name: int_series_stock
    description: One row per stock point, with its terms, its stock, and a list of the lots that will arrive or expire.
  - name: int_series_terms
    description: One row per stock point, with the terms on which it orders from its supplier or warehouse.
  - name: int_stocked_products
    description: The products whose terms and costs apply to each series. A new store's are those sold elsewhere.
  - name: replay_set
    description: The names of the relations that the recommended orders are replayed from. One row.
  - name: int_orders
    description: One row per stock point, with its order, or the fault for which that is withheld.
  - name: int_stated_terms
    description: One row per stock point, with the terms that the inputs and settings give for buying it.
  - name: int_lead_times
    description: One row per stock point that has enough receipts, with the days that an order really takes.
  - name: int_replay_results
    description: One row per stock point, forecaster and replayed policy, with what that cost.
  - name: order_set
    description: The names of the relations that today's orders are planned from. One row.
