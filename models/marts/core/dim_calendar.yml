version: 2

models:
  - name: dim_calendar
    description: >
      The days of every fiscal year that the sales and forecasts touch. With no fiscal calendar, its
      years and periods are the usual years and months. One row per date_day.
    # Metrics need a daily time spine, and a project may have only one.
    time_spine: >-
      {{ ({'standard_granularity_column': 'date_day'} if var('define_metrics', project_name == 'shelfcast') | lower | trim == 'true' else none) | as_native }}
    config:
      meta:
        grain: [date_day]
        required: [date_day]
        rules:
          days_lie_in_their_periods: >-
            date_day between fiscal_period_start and fiscal_period_end
    columns:
      - name: date_day
        data_type: date
        description: The day.
        granularity: day
      - name: weekday
        data_type: varchar
        description: Its name in English.
      - name: period_start
        data_type: date
        description: First day of the forecast period that holds it, as in the other marts.
      - name: week_start
        data_type: date
        description: First day of its week.
      - name: fiscal_year
        data_type: integer
        description: Named for the calendar year that holds most of it.
      - name: fiscal_period
        data_type: integer
        description: From 1 to 12, or 13.
      - name: fiscal_quarter
        data_type: integer
        description: Three periods each. A 13th joins the last.
      - name: fiscal_week
        data_type: integer
        description: From 1 for the week that holds the year's first day.
      - name: fiscal_period_name
        data_type: varchar
        description: Such as FY2024 P05, or 2024-05 with no fiscal calendar.
      - name: fiscal_period_start
        data_type: date
        description: First day of its fiscal period.
      - name: fiscal_period_end
        data_type: date
        description: Last day of its fiscal period.
      - name: same_day_last_year
        data_type: date
        description: The same weekday 52 weeks earlier, also after a year of 53.
      - name: holidays
        data_type: varchar
        description: The public holidays that every store keeps on it.
      - name: retail_events
        data_type: varchar
        description: The retail events that cover it.
