select
    series_index,
    -- A bin can be below zero until the move into it is booked.
    greatest(sum(on_hand), 0) as on_hand,
    sum(on_order) as on_order,
    -- One forgotten bin does not date a whole series.
    quantile_disc(counted_on, 0.5) as counted_on,
    min(file) as file,
    arg_min(line, (file, line)) as line
from {{ ref('shelfcast', 'int_stock_rows') }}
where series_index is not null
group by series_index
