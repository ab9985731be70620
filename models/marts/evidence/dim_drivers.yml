version: 2

models:
  - name: dim_drivers
    description: >
      Every plan, event and signal, and whether it is used. One row per role, name.
    config:
      meta:
        grain: [role, name]
        required: [role, name]
    columns:
      - name: role
        data_type: varchar
        description: "plan, event, signal or availability."
      - name: name
        data_type: varchar
        description: Its name in the input.
      - name: aggregate
        data_type: varchar
        description: How its days combine.
      - name: row_grain
        data_type: varchar
        description: What one of its rows covers.
      - name: last_date
        data_type: date
        description: Its newest date.
      - name: is_used
        data_type: boolean
        description: Whether it passed screening.
      - name: dropped_because
        data_type: varchar
        description: Why it did not.
