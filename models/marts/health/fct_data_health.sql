select * from {{ ref('shelfcast', 'int_input_findings') }}
union all
select * from {{ ref('shelfcast', 'int_sales_findings') }}
union all
select * from {{ ref('shelfcast', 'int_plan_findings') }}
union all
select * from {{ ref('shelfcast', 'int_forecast_findings') }}
union all
select * from {{ ref('shelfcast', 'int_order_findings') }}
union all
select * from {{ ref('shelfcast', 'int_scenario_findings') }}
