{#
    The history is the one thing that cannot be rebuilt, so it lives in tables that dbt does not
    manage and no --full-refresh touches. To change them: raise this number, migrate older
    warehouses in create_history, and add the old format to tests/released.
#}
{% macro history_format() %}
    {{ return(1) }}
{% endmacro %}


{% macro create_history() %}
    create schema if not exists shelfcast_history;
    create table if not exists shelfcast_history.format as select {{ shelfcast.history_format() }} as version;
    create table if not exists shelfcast_history.forecasts (
        series_id varchar, store_id varchar, region varchar, channel varchar, category varchar,
        product_id varchar, series_keys varchar, measure varchar, grain varchar, origin date,
        period_start date, horizon integer, forecast double, p05 double, p10 double, p50 double,
        p90 double, p95 double, final_forecast double, actual double, backtest_mae double,
        backtest_rmse double, run_id varchar, made_at timestamp, is_demo boolean,
        format_version integer
    );
    create table if not exists shelfcast_history.runs (
        run_id varchar, started_at timestamp, seconds double, status varchar, is_demo boolean,
        first_period date, origin date, series_count bigint, settings varchar, versions varchar,
        timings varchar
    );
{% endmacro %}


{# Stores new actuals and this run's forecasts, which replace only those of the same origin and kind. #}
{% macro store_forecasts(entries, mart) %}
    update shelfcast_history.forecasts as kept
    set actual = mart.actual
    from {{ mart }} as mart
    where
        kept.run_id = mart.run_id and kept.series_id = mart.series_id
        and kept.period_start = mart.period_start and kept.actual is distinct from mart.actual;

    {% for table in ["shelfcast_history.forecasts", mart] %}
        delete from {{ table }} as kept
        using (select distinct origin, series_keys, measure, grain, is_demo from {{ entries }}) as run
        where
            kept.origin = run.origin and kept.series_keys = run.series_keys and kept.measure = run.measure
            and kept.grain = run.grain and kept.is_demo = run.is_demo;
        insert into {{ table }} by name select * from {{ entries }};
    {% endfor %}
{% endmacro %}


{% macro log_run(table, status, results, facts=none) %}
    {% set timings = {} %}
    {% for result in results if result.node.resource_type == "model" and result.execution_time >= 0.5 %}
        {% do timings.update({result.node.name: result.execution_time | round(1)}) %}
    {% endfor %}
    insert into {{ table }} by name
    select
        '{{ invocation_id }}' as run_id,
        '{{ run_started_at.strftime("%Y-%m-%d %H:%M:%S") }}'::timestamp as started_at,
        {{ (modules.datetime.datetime.now(run_started_at.tzinfo) - run_started_at).total_seconds() }} as seconds,
        '{{ status }}' as status,
        {{ shelfcast.is_demo() }} as is_demo,
        {{ shelfcast.text_literal(tojson(timings)) }} as timings
        {% if facts %}, * from {{ facts }}{% endif %};
{% endmacro %}
