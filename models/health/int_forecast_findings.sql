with labelled as (
    select
        findings.finding,
        findings.last_index,
        {{ keys_label('labels') }} || coalesce(' (' || findings.subject || ')', '') as example
    from {{ ref('shelfcast', 'int_series_findings') }} as findings
    inner join {{ ref('shelfcast', 'int_stock_points') }} as labels using (series_index)
)

select
    finding,
    kinds.severity,
    count(*) as count,
    kinds.says,
    -- The newest first, as those bear most on the forecast.
    array_to_string(arg_min(example, (-last_index, example), 5), '; ') as examples,
    kinds.fix || ' fct_series_findings has [it|each one].' as fix,
    kinds.advice
from labelled
inner join {{ ref('shelfcast', 'finding_kinds') }} as kinds using (finding)
group by finding, kinds.severity, kinds.says, kinds.fix, kinds.advice

union all
{% call finding(
    'launches_without_series', 'info',
    says='# [launch or opening has|launches or openings have] no series of [its|their] own, so only the usual '
    ~ 'flow of launches is forecast',
    fix='To forecast each, add product_id or store_id to series_keys, and give a new product its category.'
) %}
    select kind || ' ' || id as subject, 1 as size
    from {{ ref('shelfcast', 'int_coming') }}
    where
        id not in (
            select unnest(product_ids) from {{ ref('shelfcast', 'int_planned_series') }} where kind = 'product'
            union
            select if(kind = 'product', product_id, store_id) from {{ ref('shelfcast', 'int_series') }}
            where if(kind = 'product', product_id, store_id) is not null
        )
{% endcall %}
union all
{% call finding(
    'unseen_holidays', 'warning',
    says='The sales cover under a year, and have never seen # [holiday or event that is|holidays and events that are] '
    ~ 'coming; the forecast and the orders take [it|them] for ordinary days',
    fix='Add the same weeks of an earlier year to the sales. Or give closures as is_open 0 in plans, and override '
    ~ 'the forecast of seasonal goods.',
    advice='Override the forecast of seasonal goods, and tell your data team of any days that you will be shut.'
) %}
    select name as subject, 1 as size
    from {{ ref('shelfcast', 'int_calendar_events') }}
    where {{ last_period() }} < {{ periods_in('year') }}
    group by name
    having min(period_index) > {{ last_period() }}
{% endcall %}
union all
{% call finding(
    'unseen_season', 'info',
    says='# coming [period is|periods are] at a time of year that the sales have never covered, so no season is forecast',
    fix='Add at least a year of sales. Two years show which peaks come back.'
) %}
    select period_start as subject, 1 as size
    from {{ ref('shelfcast', 'int_periods') }}
    where is_future and period_index < {{ periods_in('year') }}
{% endcall %}
union all
{% call finding(
    'rough_intervals', 'warning',
    says='# series [has a range that rests|have ranges that rest] on too few backtest errors, and so partly '
    ~ 'on a rule of thumb',
    fix='Add history, or raise backtest_folds or warmup_folds.'
) %}
    select 'about ' || round(evidence)::integer || ' independent errors' as subject, (select count(distinct series_index) from {{ ref('shelfcast', 'int_final_forecasts') }}) as size
    from (
        select max(evidence) as evidence from {{ ref('shelfcast', 'ensemble') }}
        where kind = 'calibration'
        having bool_and(is_rough)
    )
{% endcall %}
union all
{% call finding(
    'slow_movers', 'info',
    says='# series [is small and seldom sells, so it|are small and seldom sell, so each] is forecast from its '
    ~ 'rate of sale, without its plans',
    fix='Nothing. To give more of them to the learners, raise min_learned_series. dim_series marks them.'
) %}
    select 'all but the {{ setting("min_learned_series") }} biggest and those that sell often' as subject, count(*) as size
    from {{ ref('shelfcast', 'feat_activity') }}
    where period_index = {{ last_period() }} and is_slow_mover and not is_inactive
{% endcall %}
