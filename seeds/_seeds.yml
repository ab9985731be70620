version: 2

seeds:
  - name: finding_kinds
    description: Each kind of finding about a series, and each fault, with what to do about it. A fault's severity varies.
  - name: retail_events
    description: Rules that date retail events in any year. Add rows to add events.
    config:
      column_types:
        countries: varchar
        month: integer
        day: integer
        weekday: varchar
        holiday: varchar
        first_day: integer
        last_day: integer
