with coming as (
    select stores.store_id, stores.region, stores.store_type, likenesses.like_id
    from {{ ref('shelfcast', 'int_coming') }} as openings
    inner join {{ ref('shelfcast', 'stg_stores') }} as stores on openings.id = stores.store_id
    left join {{ ref('shelfcast', 'int_likenesses') }} as likenesses using (kind, id)
    where openings.kind = 'store'
),

carried as (
    select {{ key_columns('recent') }}
    from {{ ref('shelfcast', 'int_recent_range') }} as recent
    left join {{ ref('shelfcast', 'stg_products') }} as products using (product_id)
    where is_current and coalesce(products.discontinued_on - 1 > {{ last_period('period_end') }}, true)
    union
    select {{ key_columns() }} from {{ ref('shelfcast', 'int_product_placements') }}
    where not is_listed
),

trading as (
    select distinct carried.store_id, stores.store_type
    from carried
    left join {{ ref('shelfcast', 'stg_stores') }} as stores using (store_id)
),

-- A store's peers are its like item, or else the stores of its type, or else all of them.
peers as (
    select
        coming.store_id,
        trading.store_id as peer_id,
        case
            when trading.store_id = coming.like_id then 2
            when trading.store_type = coming.store_type then 1
            else 0
        end as nearness
    from coming
    cross join trading
    qualify nearness = max(nearness) over (partition by coming.store_id)
),

peer_counts as (
    select store_id, count(distinct peer_id) as peer_count
    from peers
    group by store_id
),

-- It carries what at least half of them do.
usual as (
    select peers.store_id, carried.channel, carried.category, carried.product_id
    from peers
    inner join peer_counts using (store_id)
    inner join carried on peers.peer_id = carried.store_id
    group by peers.store_id, carried.channel, carried.category, carried.product_id, peer_counts.peer_count
    having 2 * count(distinct peers.peer_id) >= peer_counts.peer_count
),

listed as (
    select
        listed.store_id,
        coalesce(listed.channel, (select mode(channel order by channel) from carried)) as channel,
        coalesce(
            listed.category,
            products.category,
            (select min(category) from carried where carried.product_id = listed.product_id),
            {{ blank_key('category') }}
        ) as category,
        listed.product_id,
        listed.is_stocked
    from {{ ref('shelfcast', 'int_listed_range') }} as listed
    semi join coming using (store_id)
    left join {{ ref('shelfcast', 'stg_products') }} as products using (product_id)
    where
        (
            listed.product_id is not null
            or (listed.category is not null and {{ 'product_id' not in series_keys() }})
        )
        and coalesce(listed.product_id in (select product_id from carried) or products.product_id is not null, true)
),

-- Its stock and deliveries say what its whole range is. Its plans only add to the usual one.
ranges as (
    select * from usual
    where store_id not in (select store_id from listed where is_stocked)
    union
    select * exclude (is_stocked) from listed
)

select ranges.*, coalesce(coming.region, {{ blank_key('region') }}) as region
from ranges
inner join coming using (store_id)
