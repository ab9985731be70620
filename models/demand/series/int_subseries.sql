{# Up to this many sub-series at the first origin are forecast together, unless more than half as many follow. #}
{% set most_unsplit, most_growth = 1000, 1.5 %}

with sold as (
    select * from {{ ref('shelfcast', 'int_sold_subseries') }}
),

-- A series that has yet to sell is one sub-series, which starts with the forecast.
subseries as (
    select * from sold
    union all by name
    select
        ((select max(subseries_index) from sold) + row_number() over (order by {{ key_columns() }}))::integer
            as subseries_index,
        {{ series_key_columns('planned') }},
        {{ last_period() }} + 1 as first_index,
        region as first_region,
        category as first_category
    from {{ ref('shelfcast', 'int_planned_series') }} as planned
),

in_series as (
    select subseries_index, {{ series_key_columns('subseries') }}, first_category
    from subseries
),

series as (
    select
        {{ key_columns() }},
        {{ keys_digest() }} as series_id,
        coalesce(category, if(product_id is null, null, min(first_category)), '') as shelf
    from in_series
    group by {{ key_columns() }}
),

-- Series are forecast in partitions, each a range of `partition_key`. Its digits keep a category together if
-- it fits in a partition, or else a product. They are digests, so that a new series moves no other.
numbered as (
    select
        *,
        if(
            early_count > {{ most_unsplit }} or subseries_count > {{ most_unsplit * most_growth }},
            ('0x' || md5(shelf)[:4] || md5(coalesce(product_id, ''))[:4] || series_id[:4])::bigint,
            0
        ) as partition_key,
        row_number() over (order by partition_key, {{ key_columns() }})::integer - 1 as series_index
    from series
    cross join (
        select
            count(*) as subseries_count,
            count(*) filter (first_index <= (select min(origin_index) from {{ ref('shelfcast', 'int_folds') }}))
                as early_count
        from subseries
    )
)

select
    subseries.subseries_index,
    numbered.series_id,
    numbered.series_index,
    numbered.partition_key,
    subseries.store_id,
    subseries.channel,
    subseries.product_id,
    coalesce(subseries.region, case when subseries.store_id is not null then subseries.first_region end) as region,
    coalesce(subseries.category, if(subseries.product_id is null, null, subseries.first_category)) as category,
    subseries.first_index
from subseries
inner join in_series using (subseries_index)
inner join numbered on {{ same_keys('in_series', 'numbered') }}
order by numbered.series_index, subseries.subseries_index
