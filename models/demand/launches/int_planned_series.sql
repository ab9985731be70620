{# A plan for the coming periods may be a month's, stamped on that month's first day. #}
{% set days_in_a_plan = 31 %}
{% set keys = series_keys() | join(', ') %}

-- A launch inside a series that already sells adds no series. That series' own history holds its
-- usual flow of launches, so this one is not counted twice.
with recent as (
    select
        {{ key_columns('sales') }},
        sum(coalesce(sales.units, sales.revenue, 1)) as volume,
        max(sales.date) > {{ add_periods(last_period('period_end'), -window_of('quarter')) }} as is_current
    from {{ ref('shelfcast', 'stg_sales') }} as sales
    left join {{ ref('shelfcast', 'stg_stores') }} as stores using (store_id)
    where
        (select count(*) from {{ ref('shelfcast', 'int_coming') }}) > 0
        and sales.date <= {{ last_period('period_end') }}
        and sales.date > {{ add_periods(last_period('period_end'), -periods_in('year')) }}
        and coalesce(stores.closed_on > {{ last_period('period_end') }}, true)
    group by all
    having volume > 0
),

named as (
    -- A plan that keeps it closed throughout says that it will not be sold there.
    select {{ key_columns() }}, false as is_stocked
    from {{ ref('shelfcast', 'stg_drivers') }}
    where input = 'plans' and date > {{ last_period('period_end') }} - {{ days_in_a_plan }}
    group by all
    having coalesce(max(value) filter (name = 'is_open'), 1) > 0

    union

    select {{ scope_columns() }}, true as is_stocked from {{ superseded('stock') }}

    union

    select {{ scope_columns() }}, true as is_stocked from {{ superseded('deliveries') }}
),

listings as (
    select *
    from named
    where
        (
            store_id in (select id from {{ ref('shelfcast', 'int_coming') }} where kind = 'store')
            or product_id in (select id from {{ ref('shelfcast', 'int_coming') }} where kind = 'product')
        )
        -- What a warehouse holds says nothing of where it will sell.
        and not (
            is_stocked
            and coalesce(store_id, '') in (select warehouse_id from {{ ref('shelfcast', 'stg_supply_routes') }})
        )
),

outlets as (
    select distinct store_id, region, channel from recent
),

new_products as (
    select
        products.product_id,
        like_items.like_id,
        coalesce(
            products.category,
            (select min(category) from recent where recent.product_id = like_items.like_id),
            {{ blank_key('category') }}
        ) as category
    from {{ ref('shelfcast', 'int_coming') }} as launches
    inner join {{ ref('shelfcast', 'stg_products') }} as products on launches.id = products.product_id
    left join {{ ref('shelfcast', 'int_like_items') }} as like_items using (kind, id)
    where launches.kind = 'product'
),

listed_products as (
    select distinct listings.product_id, outlets.*
    from listings
    semi join new_products using (product_id)
    -- A listing for a store that has yet to open is still a listing, so it keeps a row of nulls.
    left join outlets
        on
            coalesce(listings.store_id, outlets.store_id) = outlets.store_id
            and coalesce(listings.region, outlets.region) = outlets.region
            and coalesce(listings.channel, outlets.channel) = outlets.channel
    where coalesce(listings.store_id, listings.region, listings.channel) is not null
),

-- A product's peers are its like item, or else its category, or else everything.
peers as (
    select 'product ' || product_id as peer_group, * from recent
    where product_id in (select like_id from new_products)
    union all
    select 'category ' || category as peer_group, * from recent
    where category in (select category from new_products)
    union all
    select 'all' as peer_group, * from recent
),

breadths as (
    select peer_group, quantile_disc(outlet_count, 0.5) as outlet_count
    from (select peer_group, count(*) as outlet_count from peers group by peer_group, product_id)
    group by peer_group
),

-- It goes to as many outlets as its typical peer, and to those that carry the most peers.
usual_outlets as (
    select peer_group, store_id, region, channel
    from peers
    inner join breadths using (peer_group)
    group by peer_group, store_id, region, channel, breadths.outlet_count
    qualify
        row_number() over (
            partition by peer_group order by count(*) desc, sum(volume) desc, store_id asc, region asc, channel asc
        ) <= breadths.outlet_count
),

grouped as (
    select
        new_products.*,
        coalesce(of_like.peer_group, of_category.peer_group, 'all') as peer_group
    from new_products
    left join breadths as of_like on 'product ' || new_products.like_id = of_like.peer_group
    left join breadths as of_category on 'category ' || new_products.category = of_category.peer_group
    where new_products.product_id not in (select product_id from listed_products)
),

product_placements as (
    select store_id, region, channel, category, product_id, false as is_listed
    from grouped
    inner join usual_outlets using (peer_group)

    union all

    select store_id, region, channel, category, product_id, true as is_listed
    from new_products
    inner join listed_products using (product_id)
),

new_stores as (
    select stores.store_id, stores.region, stores.store_type, like_items.like_id
    from {{ ref('shelfcast', 'int_coming') }} as openings
    inner join {{ ref('shelfcast', 'stg_stores') }} as stores on openings.id = stores.store_id
    left join {{ ref('shelfcast', 'int_like_items') }} as like_items using (kind, id)
    where openings.kind = 'store'
),

carried as (
    select {{ key_columns('recent') }}
    from recent
    left join {{ ref('shelfcast', 'stg_products') }} as products using (product_id)
    where is_current and coalesce(products.discontinued_on - 1 > {{ last_period('period_end') }}, true)
    union
    select {{ key_columns() }} from product_placements
    where not is_listed
),

trading as (
    select distinct carried.store_id, stores.store_type
    from carried
    left join {{ ref('shelfcast', 'stg_stores') }} as stores using (store_id)
),

-- A store's peers are its like item, or else the stores of its type, or else all of them.
store_peers as (
    select
        new_stores.store_id,
        trading.store_id as peer_id,
        case
            when trading.store_id = new_stores.like_id then 2
            when trading.store_type = new_stores.store_type then 1
            else 0
        end as nearness
    from new_stores
    cross join trading
    qualify nearness = max(nearness) over (partition by new_stores.store_id)
),

peer_counts as (
    select store_id, count(distinct peer_id) as peer_count
    from store_peers
    group by store_id
),

-- It carries what at least half of them do.
usual_ranges as (
    select store_peers.store_id, carried.channel, carried.category, carried.product_id
    from store_peers
    inner join peer_counts using (store_id)
    inner join carried on store_peers.peer_id = carried.store_id
    group by store_peers.store_id, carried.channel, carried.category, carried.product_id, peer_counts.peer_count
    having 2 * count(distinct store_peers.peer_id) >= peer_counts.peer_count
),

listed_in_stores as (
    select
        listings.store_id,
        coalesce(listings.channel, (select mode(channel order by channel) from carried)) as channel,
        coalesce(
            listings.category,
            products.category,
            (select min(category) from carried where carried.product_id = listings.product_id),
            {{ blank_key('category') }}
        ) as category,
        listings.product_id,
        listings.is_stocked
    from listings
    semi join new_stores using (store_id)
    left join {{ ref('shelfcast', 'stg_products') }} as products using (product_id)
    where
        (
            listings.product_id is not null
            or (listings.category is not null and {{ 'product_id' not in series_keys() }})
        )
        and coalesce(listings.product_id in (select product_id from carried) or products.product_id is not null, true)
),

-- Its stock and deliveries say what its whole range is. Its plans only add to the usual one.
ranges as (
    select * from usual_ranges
    where store_id not in (select store_id from listed_in_stores where is_stocked)
    union
    select * exclude (is_stocked) from listed_in_stores
),

store_ranges as (
    select ranges.*, coalesce(new_stores.region, {{ blank_key('region') }}) as region
    from ranges
    inner join new_stores using (store_id)
),

placed as (
    select {{ key_columns() }} from product_placements
    where store_id is not null and (category != 'Unknown' or {{ 'product_id' in series_keys() }})
    union
    select {{ key_columns() }} from store_ranges
)

select
    {% for key in all_keys() %}
        {{ key if key in series_keys() else 'min(' ~ key ~ ') as ' ~ key }},
    {% endfor %}
    list(distinct placed.product_id) as product_ids
from placed
anti join (select distinct {{ keys }} from {{ ref('shelfcast', 'int_sold_subseries') }}) using ({{ keys }})
group by {{ keys }}
