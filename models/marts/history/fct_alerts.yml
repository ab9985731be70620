version: 2

models:
  - name: fct_alerts
    description: >
      Series whose recent live error or bias has left the backtest range. One row per series_id,
      alert.
    config:
      meta:
        grain: [series_id, alert]
        required: [series_id, alert]
    columns:
      - name: series_id
        data_type: varchar
        description: "Identifies the series. It is a digest of its keys, so it is stable between builds."
      - name: store_id
        data_type: varchar
        description: The store; null if it is not a series key.
      - name: region
        data_type: varchar
        description: The region; null if it is not a series key.
      - name: channel
        data_type: varchar
        description: The channel; null if it is not a series key.
      - name: category
        data_type: varchar
        description: The category; null if it is not a series key.
      - name: product_id
        data_type: varchar
        description: The product; null if it is not a series key.
      - name: alert
        data_type: varchar
        description: error or bias.
      - name: period_count
        data_type: bigint
        description: Periods judged.
      - name: live_value
        data_type: double
        description: "The live MAE, or the live mean error."
      - name: allowed_value
        data_type: double
        description: The most that its backtests allow.
      - name: message
        data_type: varchar
        description: What it means.
