{% call finding(
    'mixed_totals', 'warning',
    says='# of the total_levels [cuts|cut] across some series, which count under Mixed',
    fix='Add product_id or store_id to series_keys, so that each series has one value of [it|each].'
) %}
    select level as subject, 1 as size
    from {{ ref('shelfcast', 'int_series_levels') }}
    where member = 'Mixed'
    group by level
{% endcall %}
union all
{% call finding(
    'unmatched_event_levels', 'warning',
    says='# [event names an attribute|events name attributes] that no product or store has, and [was|were] left out',
    fix='Spell [it|each] as the products or the stores do.'
) %}
    select name || ' ' || levels as subject, 1 as size
    from {{ with_named_levels(superseded('events')) }}
    where product_id_in = [] or store_id_in = []
    group by all
{% endcall %}
