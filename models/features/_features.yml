version: 2

models:
  - name: feat_activity
    description: Smoothed demand, age and eligibility. One row per node and past period.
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
