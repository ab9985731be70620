version: 2

models:
  - name: dim_series_levels
    description: >
      The total that each series, and each warehouse's stock, belongs to at each of the
      total_levels. One row per series_id, level.
    data_tests:
      - one_row_per:
          name: dim_series_levels_keeps_its_grain
          arguments:
            mart: ref('shelfcast', 'dim_series_levels')
            columns: [series_id, level]
    columns:
      - name: series_id
        data_type: varchar
        description: The series.
        constraints: [{type: not_null}]
      - name: level
        data_type: varchar
        description: An attribute, as total_levels names it.
        constraints: [{type: not_null}]
      - name: member
        data_type: varchar
        description: Its value. It is Unknown if there is none, and Mixed if the series' products or stores differ.
      - name: place
        data_type: integer
        description: The level's place in the setting, from 1.
