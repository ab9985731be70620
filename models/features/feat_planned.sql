{% set columns = driver_columns(['plan', 'event']) %}

-- Where a plan or event gives a reason for unusual sales: a promotion, a price a tenth away from
-- its recent mean, or any other plan two standard deviations away from its own.
with judged as (
    select
        node_index,
        period_index,
        is_promotion
        {% for column in columns %}
            {% if column in ('price', 'base_price') %}
                or coalesce(abs(ln({{ column }} / avg({{ column }}) over last_quarter)) > 0.1, false)
            {% else %}
                or coalesce(
                    abs({{ column }} - avg({{ column }}) over last_year)
                    > 2 * stddev_pop({{ column }}) over last_year + 1e-6,
                    false
                )
            {% endif %}
        {% endfor %} as is_planned
    from {{ ref('shelfcast', 'int_panel') }}
    where period_index <= {{ last_period() }}
    window
        last_quarter as (partition by node_index order by period_index {{ trailing(window_of('quarter')) }}),
        last_year as (partition by node_index order by period_index {{ trailing(periods_in('year')) }})
)

select * from judged
where is_planned
order by node_index
