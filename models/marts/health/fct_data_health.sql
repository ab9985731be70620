select * from {{ ref('int_input_findings') }}
union all
select * from {{ ref('int_sales_findings') }}
union all
select * from {{ ref('int_plan_findings') }}
