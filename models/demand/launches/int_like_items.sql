{% set longest_chain = 20 %}

-- A like item that has not sold passes on to its own like item, until one has.
with recursive named as (
    select 'product' as kind, product_id as id, like_product_id as like_id from {{ ref('shelfcast', 'stg_products') }}
    union all
    select 'store' as kind, store_id as id, like_store_id as like_id from {{ ref('shelfcast', 'stg_stores') }}
),

pairs as (
    {{ sold_pairs('(select count(like_id) from named) > 0') }}
),

sold as (
    select 'product' as kind, product_id as id from pairs
    union
    select 'store' as kind, store_id as id from pairs
),

chains as (
    select kind, id, like_id as named_id, like_id, [id] as passed
    from named
    where like_id is not null

    union all

    select chains.kind, chains.id, chains.named_id, named.like_id, list_append(chains.passed, named.id) as passed
    from chains
    inner join named on chains.kind = named.kind and chains.like_id = named.id
    anti join sold on chains.kind = sold.kind and chains.like_id = sold.id
    where
        named.like_id is not null and not list_contains(chains.passed, named.id)
        and len(chains.passed) < {{ longest_chain }}
),

ends as (
    select *, list_contains(passed, like_id) as is_circular
    from chains
    qualify len(passed) = max(len(passed)) over (partition by kind, id)
)

select
    ends.kind,
    ends.id,
    ends.named_id,
    if(ends.is_circular, null, sold.id) as like_id,
    case
        when ends.is_circular then 'leads round in a circle'
        when ends.named_id = sold.id then null
        when named.id is null then 'is in neither the sales nor the lookup'
        else 'has not sold yet'
    end as fault
from ends
left join sold on ends.kind = sold.kind and ends.like_id = sold.id
left join named on ends.kind = named.kind and ends.named_id = named.id
