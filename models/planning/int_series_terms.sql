-- A stock row's terms win over its product's, and those over the settings. A series of many products
-- takes the longest lead time and the highest service level. It has no pack, and a supplier only if
-- they all share one.
with of_products as (
    select
        sold.series_index,
        count(*) = 1 as is_one_product,
        if(count(distinct coalesce(supplier, '')) = 1, min(supplier), null) as supplier,
        max(lead_time) as lead_time,
        if(is_one_product, min(pack_size), null) as pack_size,
        if(is_one_product, min(min_order), null) as min_order,
        max(service_level) as service_level,
        coalesce(bool_or(is_by_cost), false) as is_by_cost,
        if(count(discontinued_on) = count(*), max(discontinued_on) - 1, null) as last_day
    from {{ ref('shelfcast', 'int_stocked_products') }} as sold
    left join {{ ref('shelfcast', 'stg_products') }} using (product_id)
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
        qualify handovers = min(handovers) over (partition by series_index)
    )
    group by series_index
),

counted as (
    select series_index, coalesce(bool_and(actual % 1 = 0), true) as is_whole
    from {{ ref('shelfcast', 'int_series_sales') }}
    group by series_index
)

select
    series.series_index,
    coalesce(of_stock.supplier, of_products.supplier) as supplier,
    coalesce(of_stock.lead_time, of_products.lead_time, {{ setting('lead_time') }}) as lead_time,
    coalesce(of_stock.pack_size, of_products.pack_size, 1) as pack_size,
    coalesce(of_stock.min_order, of_products.min_order, 0) as min_order,
    -- Null asks for the least expected cost.
    case
        when of_stock.service_level is not null or of_stock.is_by_cost then of_stock.service_level
        when of_products.service_level is not null or of_products.is_by_cost then of_products.service_level
        else {{ service_level_of('classes.abc_class') }}
    end as service_level,
    costs.shortage_cost,
    costs.holding_cost,
    costs.unit_cost,
    {{ 'classes.mean_demand' if setting('capacity') is none else setting('capacity') }}::double as capacity,
    -- With no cost given, a unit that never sells is charged as if it were held for a year.
    coalesce(costs.unit_cost, costs.holding_cost * {{ periods_in('year') }}) as write_off,
    least(of_products.last_day, stores.closed_on) as last_day_on_sale,
    coalesce(({{ steps_ahead('last_day_on_sale') }})::double, 'infinity') as periods_left,
    coalesce(counted.is_whole, (select bool_and(is_whole) from counted)) as is_whole
from {{ ref('shelfcast', 'int_series') }} as series
inner join of_products using (series_index)
inner join {{ ref('shelfcast', 'int_series_costs') }} as costs using (series_index)
inner join {{ ref('shelfcast', 'int_series_classes') }} as classes using (series_index)
left join of_stock using (series_index)
left join counted using (series_index)
left join {{ ref('shelfcast', 'stg_stores') }} as stores on series.store_id = stores.store_id
