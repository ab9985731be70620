version: 2

unit_tests:
  - name: costs_match_the_worked_example
    description: >
      4,403 lost units at 10, 8,255 above capacity at 1 and 7,000 once cost 59,285. That is more
      than 5% of 64,231 units sold at 10, so forecasting does not pay.
    model: fct_inventory_costs
    # It checks the code and not the data, so only the demo spends time on it.
    config:
      enabled: "{{ (var('data_dir', none) is none and not var('inputs', none)) | as_bool }}"
    overrides:
      vars: {one_off_cost: 7000, max_cost_share: 0.05}
    given:
      - input: ref('int_replay_results')
        format: csv
        rows: |
          series_id,forecaster,policy,lost_sales_cost,holding_cost,revenue,is_warehouse
          a,ensemble,top_up,44030,8255,642310,false
          a,naive,top_up,50000,10000,1400000,false
    expect:
      format: csv
      rows: |
        forecaster,total_cost,allowed_cost,forecasting_pays,saving_over_naive
        ensemble,59285,32115.5,false,7715
        naive,67000,70000,true,0
