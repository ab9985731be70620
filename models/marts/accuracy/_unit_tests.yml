version: 2

unit_tests:
  - name: metrics_match_a_hand_worked_case
    description: >
      Errors are +2, -4, +4 and -2 on actuals of 8, 16, 0 and 8, whose mean is 8 and variation 128.
      The mean forecaster says 4 throughout, so its errors are -4, -12, +4 and -4. The period with
      no actual must not count.
    model: fct_accuracy
    # It checks the code and not the data, so only the demo spends time on it.
    config: &on_the_demo
      enabled: "{{ (var('data_dir', none) is none and not var('inputs', none)) | as_bool }}"
    given:
      - input: ref('int_series')
        rows: [{series_index: 0, series_id: a}]
      - input: ref('int_scored_errors')
        format: csv
        rows: |
          series_index,forecaster,forecast,actual,mean_forecast,naive_error,naive_square_error
          0,x,10,8,4,2,40
          0,x,12,16,4,2,40
          0,x,4,0,4,2,40
          0,x,6,8,4,2,40
          0,x,99,,4,2,40
    expect:
      rows:
        - {point_count: 4, bias: 0, mae: 3, r2: 0.6875, wape: 0.375, mape: 0.25, rmspe: 0.25,
           mase: 1.5, rmsse: 0.5, arme: 0, armae: 0.5}

  - name: quantile_scores_match_a_hand_worked_case
    description: >
      An actual of 30 costs 0.05 x 30 + 0.1 x 20 + 0.5 x 15 + 0.9 x 10 + 0.05 x 100 = 25 over five
      quantiles. It is outside the 80% interval and inside the 90% one.
    model: fct_accuracy
    config: *on_the_demo
    given:
      - input: ref('int_series')
        rows: [{series_index: 0, series_id: a}]
      - input: ref('int_scored_errors')
        rows:
          - {series_index: 0, forecaster: x, forecast: 10, actual: 30, naive_error: 5,
             p05: 0, p10: 10, p50: 15, p90: 20, p95: 130}
    expect:
      rows:
        - {pinball_loss: 5, coverage_80: 0, coverage_90: 1, p50_mase: 3, rmse: 20, smape: 1}

  - name: ratios_are_null_where_nothing_sold
    model: fct_accuracy
    config: *on_the_demo
    given:
      - input: ref('int_series')
        rows: [{series_index: 0, series_id: a}]
      - input: ref('int_scored_errors')
        rows:
          - {series_index: 0, forecaster: x, forecast: 3, actual: 0, naive_error: 0}
    expect:
      rows:
        - {mae: 3, bias: null, wape: null, mape: null, smape: null, mase: null, r2: null}
