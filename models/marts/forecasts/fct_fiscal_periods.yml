version: 2

models:
  - name: fct_fiscal_periods
    description: >
      What each fiscal period has sold, what it is still to sell, and where it should land. It is
      empty without a fiscal calendar. One row per series_id, fiscal_period_start.
    config:
      meta:
        grain: [series_id, fiscal_period_start]
        required: [series_id, fiscal_period_start]
        rules:
          covers_no_day_twice: >-
            days_sold + days_forecast <= fiscal_period_end - fiscal_period_start + 1
    columns:
      - name: series_id
        data_type: varchar
        description: The series.
      - name: store_id
        data_type: varchar
        description: Its store, if that is a series key.
      - name: region
        data_type: varchar
        description: Its region, if that is a series key.
      - name: channel
        data_type: varchar
        description: Its channel, if that is a series key.
      - name: category
        data_type: varchar
        description: Its category, if that is a series key.
      - name: product_id
        data_type: varchar
        description: Its product, if that is a series key.
      - name: fiscal_year
        data_type: integer
        description: As in dim_calendar.
      - name: fiscal_period
        data_type: integer
        description: From 1 to 12, or 13.
      - name: fiscal_period_name
        data_type: varchar
        description: Such as FY2024 P05.
      - name: fiscal_period_start
        data_type: date
        description: Its first day.
      - name: fiscal_period_end
        data_type: date
        description: Its last day.
      - name: days_sold
        data_type: integer
        description: Its days that whole periods of sales cover.
      - name: days_forecast
        data_type: integer
        description: Its days that the horizon covers.
      - name: sold
        data_type: double
        description: Sales on the days sold.
      - name: forecast
        data_type: double
        description: The mean forecast for the days still to come.
      - name: final_forecast
        data_type: double
        description: The same after overrides.
      - name: landing
        data_type: double
        description: Sold plus the final forecast; null unless those cover all of its days.
