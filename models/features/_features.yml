version: 2

models:
  - name: demand_set
    description: The settings, and the relations that freak values are found from. One row.
  - name: feat_activity
    description: Age, quiet time, and whether it still sells. One row per node and past period.
  - name: feat_demand
    description: Demand with freak values capped. One row per node and period.
  - name: feat_planned
    description: Whether a plan or event was unusual. One row per node and past period.
  - name: feat_sales
    description: Lags and rolling figures. One row per node and period whose demand is known.
  - name: feat_calendar
    description: Calendar and holiday features. One row per period.
  - name: feat_origin
    description: What is known once a period has ended. One row per node and past period.
  - name: feat_plans
    description: Plans, prices, and those of neighbouring products. One row per node and period.
  - name: feat_target
    description: What is known of a period a horizon before it. One row per node and period.
  - name: training_set
    description: The settings, and the relations that forecasters train on. One row.
  - name: feat_scenarios
    description: One row per scenario, node whose features it moves, and period of the horizon.
