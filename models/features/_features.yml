version: 2

models:
  - name: demand_findings
    description: One row per offender among the sales, the calendar and the plans.
  - name: feat_activity
    description: Age, quiet time, whether it still sells, and whether it is a slow mover. One row per node and origin.
  - name: feat_calendar
    description: Calendar and holiday features. One row per period.
  - name: feat_demand
    description: Demand with outliers capped. One row per node and period.
  - name: feat_groups
    description: One row per node and store, channel, category or product that it shares with other nodes.
  - name: feat_learned_nodes
    description: One row per node that gets features.
  - name: feat_openings
    description: The share of its planned opening that it has usually kept. One row per node and period, if under 1.
  - name: feat_origin
    description: What is known once a period has ended. One row per learned node and past period.
  - name: feat_planned
    description: One row per node and past period in which a plan or event was unusual.
  - name: feat_plans
    description: Plans, prices, and those of neighbouring products. One row per learned node and period.
  - name: feat_pulls
    description: A product's size beside its substitutes' in that store. One row per node and period on sale.
  - name: feat_running_counts
    description: Running counts of its periods. One row per node or group, and period that sold or is an origin.
  - name: feat_sales
    description: Lags and rolling figures. One row per learned node and period whose demand is known.
  - name: feat_scenarios
    description: One row per scenario, node whose features it moves, and period of the horizon.
  - name: feat_smoothed
    description: Demand with every spike capped, for smooth_spikes. One row per node and period.
  - name: feat_target
    description: What is known of a period a horizon before it. One row per learned node and period.
  - name: int_sales_faults
    description: One row per fault in the sales and series that it touches. A fault of the files alone has no series.
  - name: sales_checks
    description: Writes the outliers of each series and sub-series, and the faults of the newest sales.
