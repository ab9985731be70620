{# A series is sold by weight if over this share of its sales are fractions. One stray fraction is not enough. #}
{% set fraction_share = 0.2 %}

-- A stock row's terms win over its product's, those over its supplier's, and those over the settings.
-- A series of many products takes the longest lead time and the highest service level. It has no pack,
-- and a supplier only if they all share one. A warehouse takes its stores' terms in the same way.
with of_products as (
    select
        sold.series_index,
        count(*) = 1 as is_one_product,
        if(is_one_product, min(product_id), null) as only_product,
        if(count(distinct coalesce(supplier, '')) = 1, min(supplier), null) as supplier,
        max(products.lead_time) as own_lead_time,
        -- Of its suppliers, for the products that have none of their own.
        max(suppliers.lead_time) filter (products.lead_time is null) as suppliers_lead_time,
        if(is_one_product, min(pack_size), null) as pack_size,
        if(is_one_product, min(min_order), null) as min_order,
        max(service_level) as service_level,
        coalesce(bool_or(is_by_cost), false) as is_by_cost,
        if(count(shelf_life_days) = count(*), min(shelf_life_days), null) as shelf_life_days,
        if(count(discontinued_on) = count(*), max(discontinued_on) - 1, null) as last_day
    from {{ ref('shelfcast', 'int_stocked_products') }} as sold
    left join {{ ref('shelfcast', 'stg_products') }} as products using (product_id)
    left join {{ ref('shelfcast', 'stg_suppliers') }} as suppliers using (supplier)
    group by sold.series_index
),

of_stock as (
    select
        series_index,
        count(distinct product_id) <= 1 as is_one_product,
        if(count(distinct supplier) = 1, min(supplier), null) as supplier,
        max(lead_time) as lead_time,
        if(is_one_product, max(pack_size), null) as pack_size,
        if(is_one_product, max(min_order), null) as min_order,
        max(service_level) as service_level,
        bool_or(is_by_cost) as is_by_cost
    from (
        -- A predecessor's terms give way to the series' own.
        select * from {{ ref('shelfcast', 'int_stock_rows') }}
        qualify supersessions = min(supersessions) over (partition by series_index)
    )
    group by series_index
),

counted as (
    select
        series_index,
        coalesce(bool_and(actual % 1 = 0), true) as is_whole,
        count_if(actual % 1 != 0) > {{ fraction_share }} * count_if(actual != 0) as is_by_weight
    from {{ ref('shelfcast', 'int_series_sales') }}
    group by series_index
),

of_series as (
    select
        series.series_index,
        series.source_index,
        of_products.only_product,
        coalesce(of_stock.supplier, of_products.supplier) as supplier,
        coalesce(of_stock.lead_time, of_products.own_lead_time) as own_lead_time,
        if(of_stock.lead_time is null and of_stock.supplier is null, suppliers_lead_time, null) as suppliers_lead_time,
        coalesce(of_stock.pack_size, of_products.pack_size) as pack_size,
        coalesce(of_stock.min_order, of_products.min_order, 0) as min_order,
        -- Null asks for the least expected cost.
        case
            when of_stock.service_level is not null or of_stock.is_by_cost then of_stock.service_level
            when of_products.service_level is not null or of_products.is_by_cost then of_products.service_level
            else {{ service_level_of('classes.abc_class') }}
        end as service_level,
        of_products.shelf_life_days,
        costs.shortage_cost,
        costs.holding_cost,
        costs.unit_cost,
        classes.mean_demand,
        {{ 'classes.mean_demand' if setting('capacity') is none else setting('capacity') }}::double as capacity,
        least(of_products.last_day, stores.closed_on) as last_day_on_sale,
        coalesce(counted.is_whole, (select bool_and(is_whole) from counted)) as is_whole,
        coalesce(counted.is_by_weight, false) as is_by_weight
    from {{ ref('shelfcast', 'int_stock_points') }} as series
    inner join of_products using (series_index)
    inner join {{ ref('shelfcast', 'int_series_costs') }} as costs using (series_index)
    inner join {{ ref('shelfcast', 'int_series_classes') }} as classes using (series_index)
    left join of_stock using (series_index)
    left join counted using (series_index)
    left join {{ ref('shelfcast', 'stg_stores') }} as stores on series.store_id = stores.store_id
),

of_stores as (
    select
        source_index as series_index,
        {% for column in ['only_product', 'supplier'] %}
            if(count(distinct {{ column }}) = 1, min({{ column }}), null) as {{ column }},
        {% endfor %}
        {% for column in ['own_lead_time', 'suppliers_lead_time', 'pack_size', 'min_order', 'service_level'] %}
            max({{ column }}) as {{ column }},
        {% endfor %}
        {% for column in ['shortage_cost', 'holding_cost', 'unit_cost'] %}
            round({{ weighted_mean(column, 'greatest(mean_demand, 0)') }}, 6) as {{ column }},
        {% endfor %}
        min(shelf_life_days) as shelf_life_days,
        round(sum(capacity), 6) as capacity,
        if(count(last_day_on_sale) = count(*), max(last_day_on_sale), null) as last_day_on_sale,
        bool_and(is_whole) as is_whole,
        bool_or(is_by_weight) as is_by_weight
    from of_series
    where source_index is not null
    group by source_index
),

of_warehouses as (
    select
        of_stores.* replace (
            coalesce(of_stock.supplier, of_stores.supplier) as supplier,
            coalesce(of_stock.lead_time, own_lead_time) as own_lead_time,
            if(of_stock.lead_time is null and of_stock.supplier is null, suppliers_lead_time, null)
                as suppliers_lead_time,
            coalesce(of_stock.pack_size, of_stores.pack_size) as pack_size,
            coalesce(of_stock.min_order, of_stores.min_order) as min_order,
            if(of_stock.is_by_cost, null, coalesce(of_stock.service_level, of_stores.service_level)) as service_level
        )
    from of_stores
    left join of_stock using (series_index)
),

everyone as (
    select * exclude (source_index, mean_demand) from of_series
    union all by name
    select * from of_warehouses
)

select
    everyone.* exclude (own_lead_time, suppliers_lead_time),
    coalesce(greatest(own_lead_time, suppliers_lead_time), suppliers.lead_time, {{ usual_lead_time() }}) as lead_time,
    suppliers.review_period,
    suppliers.order_days,
    suppliers.min_order_value
from everyone
left join {{ ref('shelfcast', 'stg_suppliers') }} as suppliers using (supplier)
