version: 2

models:
  - name: dim_series_levels
    description: >
      The total that each series, and each warehouse's stock, belongs to at each of the
      total_levels. One row per series_id, level.
    config:
      meta:
        grain: [series_id, level]
        required: [series_id, level]
    columns:
      - name: series_id
        data_type: varchar
        description: The series.
      - name: level
        data_type: varchar
        description: An attribute, as total_levels names it.
      - name: member
        data_type: varchar
        description: Its value. It is Unknown if there is none, and Mixed if the series' products or stores differ.
      - name: place
        data_type: integer
        description: The level's place in the setting, from 1.
