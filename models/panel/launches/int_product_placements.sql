with recent as (
    select * from {{ ref('shelfcast', 'int_recent_range') }}
),

outlets as (
    select distinct store_id, region, channel from recent
),

coming as (
    select
        products.product_id,
        likenesses.like_id,
        coalesce(
            products.category,
            (select min(category) from recent where recent.product_id = likenesses.like_id),
            {{ blank_key('category') }}
        ) as category
    from {{ ref('shelfcast', 'int_coming') }} as launches
    inner join {{ ref('shelfcast', 'stg_products') }} as products on launches.id = products.product_id
    left join {{ ref('shelfcast', 'int_likenesses') }} as likenesses using (kind, id)
    where launches.kind = 'product'
),

listed as (
    select distinct listed.product_id, outlets.*
    from {{ ref('shelfcast', 'int_listed_range') }} as listed
    semi join coming using (product_id)
    -- A listing for a store that has yet to open is still a listing, so it keeps a row of nulls.
    left join outlets
        on
            coalesce(listed.store_id, outlets.store_id) = outlets.store_id
            and coalesce(listed.region, outlets.region) = outlets.region
            and coalesce(listed.channel, outlets.channel) = outlets.channel
    where coalesce(listed.store_id, listed.region, listed.channel) is not null
),

-- A product's peers are its like item, or else its category, or else everything.
peers as (
    select 'product ' || product_id as peer_group, * from recent
    where product_id in (select like_id from coming)
    union all
    select 'category ' || category as peer_group, * from recent
    where category in (select category from coming)
    union all
    select 'all' as peer_group, * from recent
),

breadths as (
    select peer_group, quantile_disc(outlet_count, 0.5) as outlet_count
    from (select peer_group, count(*) as outlet_count from peers group by peer_group, product_id)
    group by peer_group
),

-- It goes to as many outlets as its typical peer, and to those that carry the most peers.
usual as (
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
        coming.*,
        coalesce(of_like.peer_group, of_category.peer_group, 'all') as peer_group
    from coming
    left join breadths as of_like on 'product ' || coming.like_id = of_like.peer_group
    left join breadths as of_category on 'category ' || coming.category = of_category.peer_group
    where coming.product_id not in (select product_id from listed)
)

select store_id, region, channel, category, product_id, false as is_listed
from grouped
inner join usual using (peer_group)

union all

select store_id, region, channel, category, product_id, true as is_listed
from coming
inner join listed using (product_id)
