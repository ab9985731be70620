{# A day is missed if at least this share of its weekday have sales. #}
{% set usually_open = 0.8 %}

with store_gaps as (
    select
        store_id,
        period_index,
        period_index - lag(period_index) over (partition by store_id order by period_index) as gap
    from {{ ref('shelfcast', 'int_store_sales') }}
    where actual is not null
),

days as (
    select day, period_index, day in (select date from {{ ref('shelfcast', 'stg_sales_days') }}) as has_sales
    from {{ ref('shelfcast', 'int_days') }} as days
    where days.day <= {{ last_period('period_end') }}
)

{% call finding(
    'store_gone_quiet', 'warning',
    says='# [store has|stores have] stopped selling',
    fix='Check that the export still holds [it|them], or set closed_on in stores.',
    advice='If [it is|they are] still open, tell your data team that sales are missing.'
) %}
    select store_id as subject, 1 as size
    from store_gaps
    left join {{ ref('shelfcast', 'stg_stores') }} as stores using (store_id)
    where
        stores.closed_on is null and store_id not in (
            select store_id from {{ ref('shelfcast', 'int_outlet_periods') }}
            semi join {{ ref('shelfcast', 'missing_sales') }} using (outlet_index)
        )
    group by store_id
    having {{ last_period() }} - max(period_index) >= 2 * quantile_disc(gap, 0.9)
{% endcall %}
union all
{% call finding(
    'missing_day', 'warning',
    says='# [day has|days have] no sales anywhere, on a weekday that nearly always has',
    fix='Export [it|them] again, or set is_open to 0 in plans if all was shut.'
) %}
    select day as subject, 1 as size
    from days
    qualify
        not has_sales and avg(has_sales::integer) over (partition by isodow(day)) >= {{ usually_open }}
        and period_index not in (select period_index from {{ ref('shelfcast', 'int_unknown_sales') }})
        and day not in (select day from {{ ref('shelfcast', 'int_calendar_events') }} where source = 'holiday')
        and day not in (select slot from {{ ref('shelfcast', 'int_plan_slots') }} where column_name in ('is_open', 'was_open') and value = 0)
{% endcall %}
union all
{% call finding(
    'sales_while_closed', 'warning',
    says='# [period has|periods have] sales although the plan says closed, and [was|were] not learned from',
    fix='Correct is_open, closed_on or discontinued_on, or set the plan\'s grain in plan_options.'
) %}
    select {{ keys_label('series') }} as subject, count(*) as size
    from {{ ref('shelfcast', 'int_panel') }} as panel
    inner join {{ ref('shelfcast', 'int_series_labels') }} as series on panel.node_index = series.series_index
    where panel.open_share = 0 and panel.actual > 0
    group by 1
{% endcall %}
union all
{% call finding(
    'short_history', 'warning',
    says='# scored [fold was|folds were] dropped for lack of history',
    fix='Add history, or lower horizon or backtest_folds.'
) %}
    select count(*) || ' of {{ setting("backtest_folds") }} remain' as subject, {{ setting('backtest_folds') }} - count(*) as size
    from {{ ref('shelfcast', 'int_folds') }} where role = 'scored'
{% endcall %}
union all
{% call finding(
    'short_warm_up', 'warning',
    says='# warm-up [fold was|folds were] dropped for lack of history, so early weights and intervals are rough',
    fix='Add history, or lower horizon or warmup_folds.'
) %}
    select count(*) || ' of {{ setting("warmup_folds") }} remain' as subject, {{ setting('warmup_folds') }} - count(*) as size
    from {{ ref('shelfcast', 'int_folds') }} where role = 'warmup'
{% endcall %}
union all
{% call finding(
    'partial_period', 'info',
    says='# sales [line falls|lines fall] outside the whole periods',
    fix='Nothing: a line counts once its period is whole. as_of can say that it is.'
) %}
    select date as subject, line_count as size
    from {{ ref('shelfcast', 'stg_sales_days') }}
    where excluded_by is null and date not in (select day from days)
{% endcall %}
union all
{% call finding(
    'runs_withdrawn', 'warning',
    says='# earlier [run|runs] forecast from periods whose sales had not come in, and no longer [counts|count]',
    fix='Check any orders that were sent from [it|them]. shelfcast_history.orders has those.',
    advice='Check any orders that were sent from [it|them].'
) %}
    select 'run ' || run_id || ', with the origin ' || origin as subject, 1 as size
    from {{ ref('shelfcast', 'int_premature_runs') }}
{% endcall %}
union all
{% call finding(
    'fit_fallbacks', 'warning',
    says='# [fit|fits] for the real forecast failed and fell back to a recent mean',
    fix='See fct_fit_log.'
) %}
    select forecaster as subject, count(*) as size
    from (
        select forecaster, status, origin_index from {{ ref('shelfcast', 'int_fits') }}
        union all
        select forecaster || ', past the horizon', status, origin_index
        from {{ ref('shelfcast', 'int_member_outputs') }}
        where kind = 'guide_fit'
    )
    where status = 'fallback' and origin_index = {{ last_period() }}
    group by 1
{% endcall %}
