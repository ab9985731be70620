version: 2

models:
  - name: fct_sales
    description: >
      Sales in whole periods, with no gaps after a series' first. One row per series_id,
      period_start.
    config:
      meta:
        grain: [series_id, period_start]
        required: [series_id, period_start, availability]
    columns:
      - name: series_id
        data_type: varchar
        description: "Identifies the series. It is a digest of its keys, so it is stable between builds."
      - name: period_start
        data_type: date
        description: First day of the period.
      - name: actual
        data_type: double
        description: "The measure, net of returns; null if unknown."
      - name: open_share
        data_type: double
        description: Share of the period in which it was open or on sale.
      - name: in_stock_share
        data_type: double
        description: Share of the period in which it was in stock.
      - name: is_promotion
        data_type: boolean
        description: "Whether a promotion or a discount of over 5% was planned."
      - name: availability
        data_type: varchar
        description: "before_launch, shut, out_of_stock, delisted or on_sale. Only periods on sale are learned from."
