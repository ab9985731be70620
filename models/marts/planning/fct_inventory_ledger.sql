{{ config(materialized='replaced_view') }}

select
    series.series_id,
    ledger.policy,
    ledger.review_period::integer as review_period,
    ledger.lead_time::integer as lead_time,
    periods.period_start,
    greatest(ledger.closing + ledger.sold + ledger.expired - ledger.received, 0) as opening_stock,
    ledger.received as received_units,
    ledger.ordered as ordered_units,
    ledger.demand as demand_units,
    ledger.sold as sold_units,
    ledger.demand - ledger.sold as lost_units,
    ledger.closing as closing_stock,
    ledger.expired as expired_units
from {{ output_of('replay', 'ledger') }} as ledger
inner join {{ ref('shelfcast', 'int_series') }} as series using (series_index)
inner join {{ ref('shelfcast', 'int_periods') }} as periods using (period_index)
