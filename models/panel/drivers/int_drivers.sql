with drivers as (
    select
        role,
        name,
        min(aggregate) as aggregate,
        min(row_grain) as row_grain,
        -- A yearly figure is news long after its stamp.
        max(if(ends_on > date + 100 and role = 'signal', ends_on + delay_days, date)) as last_date
    from {{ ref('shelfcast', 'int_driver_rows') }}
    group by role, name
)

select
    *,
    case
        when role = 'availability' then name
        when role = 'plan' and name in ('price', 'base_price') then name
        else role || '__' || {{ column_name_for('name', 'role') }}
    end as column_name,
    role = 'plan' and regexp_matches(
        name, '(?i)promo|feature|display|deal|offer|discount|markdown|campaign|coupon|flyer'
    ) as marks_promotion
from drivers
