-- A series is cut into sub-series by any further key that both the plans and the sales have.
with discontinued as (
    select product_id from {{ ref('shelfcast', 'stg_products') }}
    where discontinued_on is not null
),

subseries_by_product as (
    select distinct {{ (series_keys() + ['product_id']) | unique | join(', ') }}
    from {{ ref('shelfcast', 'stg_sales') }}
    where exists (select 1 from discontinued)
),

planned as (
    select {{ key_columns() }} from {{ ref('shelfcast', 'stg_drivers') }}
    where input = 'plans' or name = 'in_stock'
    union by name
    -- A product's last day is a plan too, if there are few enough sub-series to forecast.
    select product_id from discontinued
    where (select count(*) from subseries_by_product) <= {{ setting('max_parts') }}
),

used as (
    select
        {% for key in all_keys() %}
            {{ key in series_keys() }}
            or (select {{ key }} from {{ ref('shelfcast', 'stg_supplied_keys') }})
            and count({{ key }}) > 0 as {{ key }}{% if not loop.last %},{% endif %}
        {% endfor %}
    from planned
),

-- A store implies its region and a product its category, so those cut nothing further.
cutting as (
    select
        * replace (
            region and ({{ 'region' in series_keys() }} or not store_id) as region,
            category and ({{ 'category' in series_keys() }} or not product_id) as category
        )
    from used
)

select
    *,
    list_sum([{{ key_columns() }}]::integer[]) > {{ series_keys() | length }} as is_finer
from cutting
