version: 2

models:
  - name: int_previous_runs
    description: One row per series that has been published before, with the run that this one follows.
  - name: int_sales_faults
    description: One row per fault in the sales and series that it touches. A fault of the files alone has no series.
  - name: int_stock_faults
    description: One row per series whose stock is missing or stale.
  - name: int_faults
    description: Every fault of this build, with its severity, and whether it has been accepted.
  - name: int_usual_sales
    description: One row per series, with its mean sales in a period over the year before the newest quarter.
  - name: int_withheld_orders
    description: One row per stock point whose order is withheld, with the fault.
