select
    outside.* exclude (is_whole),
    -- What had been sold by then scales its errors.
    if(known.period_index >= outside.period_index, outside.period_index - 1, known.period_index) as origin_index
from {{ ref('shelfcast', 'int_outside_periods') }} as outside
asof left join {{ ref('shelfcast', 'int_periods') }} as known on outside.made_on >= known.period_end
where outside.is_whole
