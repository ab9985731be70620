select
    role,
    name,
    drivers.aggregate,
    drivers.row_grain,
    drivers.last_date,
    screening.dropped_because is null as is_used,
    screening.dropped_because
from {{ ref('shelfcast', 'int_drivers') }} as drivers
left join {{ ref('shelfcast', 'driver_screening') }} as screening using (role, name)
