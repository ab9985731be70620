-- Where a plan or event gives a reason for unusual sales: a promotion, a price a tenth away from
-- its recent mean, or anything else two standard deviations away from its own.
with judged as (
    select
        node_index,
        period_index,
        {% for role in ['plan', 'event'] %}
            {{ 'is_promotion' if role == 'plan' else 'false' }}
            {% for column in driver_columns([role]) %}
                {% if column in ('price', 'base_price') %}
                    or coalesce(abs(ln({{ column }} / avg({{ column }}) over last_quarter)) > 0.1, false)
                {% else %}
                    or coalesce(
                        abs({{ column }} - avg({{ column }}) over last_year)
                        > 2 * stddev_pop({{ column }}) over last_year + 1e-6,
                        false
                    )
                {% endif %}
            {% endfor %} as has_{{ role }},
        {% endfor %}
        has_plan or has_event as is_planned
    from {{ ref('shelfcast', 'int_panel') }}
    where period_index <= {{ last_period() }}
    window
        last_quarter as (partition by node_index order by period_index {{ trailing(window_of('quarter')) }}),
        last_year as (partition by node_index order by period_index {{ trailing(periods_in('year')) }})
)

select * from judged
where is_planned
order by node_index
