-- A small summary, so that the questions about dates need not read every line again.
select
    date,
    channel,
    excluded_by,
    count(*) as line_count,
    count(order_id) as order_line_count,
    count(release_date) as launch_line_count,
    sum(units) as units,
    {{ "count(*)" if setting('measure') == "orders" else "sum(abs(" ~ setting('measure') ~ "))" }} as volume
from {{ ref('shelfcast', 'stg_sales_lines') }}
group by all
