version: 2

unit_tests:
  - name: a_new_stores_category_takes_the_products_sold_elsewhere
    description: Without them, its orders would have no supplier and no value.
    model: int_stocked_products
    # It checks the code and not the data, so only the demo spends time on it.
    config:
      enabled: "{{ (var('data_dir', none) is none and not var('inputs', none)) | as_bool }}"
    given:
      - input: ref('int_series')
        rows: [{series_index: 0, category: Tea}, {series_index: 1, category: Tea}, {series_index: 2, category: Jam}]
      - input: ref('int_series_products')
        rows:
          - {series_index: 0, product_id: green, units_sold: 30}
          - {series_index: 1, product_id: null, units_sold: 0}
          - {series_index: 2, product_id: plum, units_sold: 5}
    expect:
      rows:
        - {series_index: 0, product_id: green, units_sold: 30}
        - {series_index: 1, product_id: green, units_sold: 30}
        - {series_index: 2, product_id: plum, units_sold: 5}
