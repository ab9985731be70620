{#
    The history is the one thing that cannot be rebuilt, so it lives in tables that dbt does not
    manage and no --full-refresh touches. No run is ever deleted from them. To change them: raise
    this number, add a step to prepare_history, and add the old format to tests/released.
#}
{% macro history_format() %}
    {{ return(4) }}
{% endmacro %}


{# Creates the history or brings it up to date, in one transaction. A newer one is left alone. #}
{% macro prepare_history() %}
    {% set version = shelfcast.stored_history_format() %}
    {% if version < shelfcast.history_format() %}
        begin;
        create schema if not exists shelfcast_history;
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
        {# Format 2 has the other deciles, and can hold several runs for one series and origin. #}
        {% for decile in ["p20", "p30", "p40", "p60", "p70", "p80"] %}
            alter table shelfcast_history.forecasts add column if not exists {{ decile }} double;
        {% endfor %}
        {# Format 3 has orders and acceptances, and what it takes to say why a forecast has changed. #}
        alter table shelfcast_history.forecasts add column if not exists usual_sales double;
        alter table shelfcast_history.forecasts add column if not exists plan_effect double;
        alter table shelfcast_history.runs add column if not exists last_sale_on date;
        create table if not exists shelfcast_history.orders (
            series_id varchar, store_id varchar, region varchar, channel varchar, category varchar,
            product_id varchar, grain varchar, origin date, order_quantity bigint, order_value double,
            supplier varchar, arrives_on date, withheld_for varchar, expected_demand double,
            order_up_to double, on_hand double, on_order double, counted_on date, counted_units double,
            review_period integer, lead_time integer, service_level double, pack_size bigint,
            min_order bigint, exact_order_quantity double, supplied_by varchar, transfer_quantity double,
            is_warehouse boolean, run_id varchar, made_at timestamp, is_demo boolean
        );
        create table if not exists shelfcast_history.acceptances (
            finding varchar, subject varchar, origin date, run_id varchar, accepted_at timestamp
        );
        {# Format 4 has the calendar. The default also serves rows that are restored from an older export. #}
        {% for table in ["forecasts", "orders"] %}
            alter table shelfcast_history.{{ table }} add column if not exists calendar varchar default 'gregorian';
        {% endfor %}
        {{ shelfcast.keep_last_orders() if version in (1, 2) }}
        create or replace table shelfcast_history.format as select {{ shelfcast.history_format() }} as version;
        commit;
    {% endif %}
{% endmacro %}


{# Earlier formats stored no orders, but the last run's are still in its mart. #}
{% macro keep_last_orders() %}
    {% set mart = graph.nodes["model.shelfcast.fct_order_recommendations"] %}
    {% if adapter.get_relation(mart.database, mart.schema, mart.alias) %}
        insert into shelfcast_history.orders by name
        select columns(lambda name: name in [
            'series_id', 'store_id', 'region', 'channel', 'category', 'product_id', 'grain', 'origin',
            'order_quantity', 'order_value', 'supplier', 'arrives_on', 'expected_demand', 'order_up_to',
            'on_hand', 'on_order', 'review_period', 'lead_time', 'service_level', 'pack_size', 'min_order',
            'run_id', 'made_at', 'is_demo'
        ]), on_hand as counted_units, order_quantity as exact_order_quantity, false as is_warehouse
        from {{ mart.relation_name }}
        inner join (
            select distinct series_id, grain, origin, run_id, made_at, is_demo from shelfcast_history.forecasts
            where run_id = (select arg_max(run_id, started_at) from shelfcast_history.runs)
        ) using (series_id);
    {% endif %}
{% endmacro %}


{# The stored tables, each with the columns that tell its rows apart. #}
{% macro history_tables() %}
    {{ return({
        "forecasts": "run_id, series_id, period_start",
        "runs": "run_id",
        "orders": "run_id, series_id",
        "acceptances": "run_id, finding, subject",
    }) }}
{% endmacro %}


{# 0 if the warehouse has no history yet. #}
{% macro stored_history_format() %}
    {% set found = "from duckdb_tables() where database_name = current_database() "
        ~ "and schema_name = 'shelfcast_history' and table_name = 'format'" %}
    {% if not execute or not run_query(found).rows %}
        {{ return(0) }}
    {% endif %}
    {{ return(run_query("select max(version) from shelfcast_history.format")[0][0] | int) }}
{% endmacro %}


{% macro newer_history_message(place, version) -%}
    The forecast history in {{ place }} has format {{ version }}, and this Shelfcast reads format {{ shelfcast.history_format() }}. Nothing was changed. Upgrade Shelfcast.
{%- endmacro %}


{# For a run that did not get as far as publishing. #}
{% macro log_run(status, results) %}
    {% set timings = {} %}
    {% for result in results if result.node.resource_type == "model" and result.execution_time >= 0.5 %}
        {% do timings.update({result.node.name: result.execution_time | round(1)}) %}
    {% endfor %}
    insert into shelfcast_history.runs by name
    select
        '{{ invocation_id }}' as run_id,
        {{ shelfcast.run_started() }} as started_at,
        {{ (modules.datetime.datetime.now(run_started_at.tzinfo) - run_started_at).total_seconds() }} as seconds,
        '{{ status }}' as status,
        {{ shelfcast.is_demo() }} as is_demo,
        {{ shelfcast.text_literal(tojson(timings)) }} as timings;
{% endmacro %}


{% macro run_started() -%}
    '{{ run_started_at.strftime("%Y-%m-%d %H:%M:%S.%f") }}'::timestamp
{%- endmacro %}
