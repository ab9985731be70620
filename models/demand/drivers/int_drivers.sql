{# A promotion's name has one of these as a word, as in onpromotion, Promo2 and MarkDown1, but not ideal_temp. #}
{% set promotions = [
    'promo', 'promotion', 'promot', 'feat', 'feature', 'display', 'deal', 'offer', 'discount', 'mark.?down',
    'campaign', 'coupon', 'flyer',
] | join('|') %}
{% set lead_ins = 'on|in|is|has' %}
{% set endings = 's|e?d|al|flag|rate|pct|depth|week|day' %}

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
        lower(regexp_replace(name, '([a-z])([A-Z])', '\1 \2', 'g')),
        '(^|[^a-z])({{ lead_ins }})?({{ promotions }})({{ endings }})?([^a-z]|$)'
    ) as marks_promotion
from drivers
