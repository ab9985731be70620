select policy, review_period, lead_time, fill_rate, average_stock, total_cost, saving_over_naive
from {{ ref('shelfcast', 'fct_inventory_costs') }}
where forecaster = 'ensemble'
order by policy, review_period, lead_time
