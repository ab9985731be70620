with own as (
    select
        series_index,
        min(finding) as withheld_for,
        arg_min(reason, finding) as withheld_reason,
        bool_or(is_in_sales) as has_bad_sales,
        true as is_count_unusable
    from {{ ref('shelfcast', 'int_faults') }}
    where withholds_order
    group by series_index
),

-- A warehouse leaves out the stores whose sales are at fault, unless that is too much to leave out.
of_warehouses as (
    select
        points.source_index as series_index,
        min(withheld_for) filter (has_bad_sales) as withheld_for,
        arg_min(withheld_reason, (withheld_for, series_index)) filter (has_bad_sales) as withheld_reason,
        false as has_bad_sales,
        false as is_count_unusable
    from {{ ref('shelfcast', 'int_stock_points') }} as points
    left join own using (series_index)
    left join {{ ref('shelfcast', 'int_usual_sales') }} using (series_index)
    where points.source_index not in (select series_index from own) and points.source_index is not null
    group by points.source_index
    having
        bool_and(coalesce(has_bad_sales, false))
        or sum(usual_sales) filter (has_bad_sales) > {{ most_spoilt() }} * sum(usual_sales)
)

select * from own
union all
select * from of_warehouses
