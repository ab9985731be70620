{# dbt run-operation shelfcast.publish --args '{accept: [FINDING]}' #}
{% macro publish(accept=[]) %}
    {% set findings = [accept] if accept is string or accept is not iterable else accept %}
    {% set arguments = {"publish_dir": var("publish_dir", none), "was_asked": true, "accepted": findings | map("string") | list} %}
    {% do shelfcast.operate("publish", arguments, "green", "Nothing was published.") %}
{% endmacro %}


{# dbt run-operation shelfcast.roll_back #}
{% macro roll_back() %}
    {% do shelfcast.operate("roll_back", {"given": shelfcast.given_vars()}, "withdrawn", "The published set is as it was.") %}
{% endmacro %}


{% macro operate(name, arguments, wanted_status, otherwise) %}
    {% do shelfcast.open_history() %}
    {% do run_query(shelfcast.record_started([])) %}
    {% set outcome = shelfcast.ask_publisher(name, arguments) %}
    {% if outcome.status != wanted_status %}
        {% do exceptions.raise_compiler_error(([otherwise] + outcome.lines) | join("\n")) %}
    {% endif %}
    {% for line in outcome.lines %}
        {% do log(line, info=true) %}
    {% endfor %}
{% endmacro %}


{# dbt run-operation shelfcast.export_history --args '{path: history.parquet}' #}
{% macro export_history(path="history.parquet") %}
    {% do shelfcast.open_history() %}
    {% if shelfcast.holds_history(path) %}
        {% set missing = run_query(
            "select count(distinct run_id) from read_parquet(" ~ shelfcast.text_literal(path) ~ ") as kept "
            ~ "anti join shelfcast_history.forecasts using (run_id) where kept.record = 'forecasts'"
        )[0][0] %}
        {% if missing %}
            {% do exceptions.raise_compiler_error(
                path ~ " holds forecasts of " ~ missing ~ " runs that this warehouse lacks, so it was left as it is. "
                ~ "Run shelfcast.restore_history first, or export to another path."
            ) %}
        {% endif %}
    {% endif %}
    {# One file, written beside the old one and then renamed, so that a killed export harms nothing. #}
    {% set export %}
        copy (
            select 'format' as record, version from shelfcast_history.format
            {% for table in shelfcast.history_tables() %}
                union all by name select '{{ table }}' as record, * from shelfcast_history.{{ table }}
            {% endfor %}
        ) to {{ shelfcast.text_literal(path) }} (format parquet, compression zstd, use_tmp_file true)
    {% endset %}
    {% do run_query(export) %}
    {% do log("Exported " ~ shelfcast.history_size() ~ " to " ~ path ~ ".", info=true) %}
{% endmacro %}


{# dbt run-operation shelfcast.restore_history --args '{path: history.parquet}'. It only adds rows. #}
{% macro restore_history(path="history.parquet", if_exists=false) %}
    {% do shelfcast.open_history() %}
    {% if not shelfcast.holds_history(path) %}
        {% if not if_exists %}
            {% do exceptions.raise_compiler_error(
                "There is no history at " ~ path ~ ". Correct the path, or add if_exists: true for a first run."
            ) %}
        {% endif %}
        {{ return(log("There is no history at " ~ path ~ " yet, so nothing was restored.", info=true)) }}
    {% endif %}
    {% set stored = run_query("select distinct record from read_parquet(" ~ shelfcast.text_literal(path) ~ ")") %}
    {% set restore %}
        begin;
        {% for table, key in shelfcast.history_tables().items() if table in stored.columns[0].values() %}
            {% set columns = run_query("from shelfcast_history." ~ table ~ " limit 0").column_names | list %}
            insert into shelfcast_history.{{ table }} by name
            select columns(lambda name: name in {{ columns }})
            from read_parquet({{ shelfcast.text_literal(path) }})
            anti join shelfcast_history.{{ table }} using ({{ key }})
            where record = '{{ table }}';
        {% endfor %}
        commit;
    {% endset %}
    {% do run_query(restore) %}
    {% do log("The history now holds " ~ shelfcast.history_size() ~ ". The next build shows them.", info=true) %}
{% endmacro %}


{% macro open_history() %}
    {% set version = shelfcast.stored_history_format() %}
    {% if version > shelfcast.history_format() %}
        {% do exceptions.raise_compiler_error(shelfcast.newer_history_message("this warehouse", version)) %}
    {% endif %}
    {% do shelfcast.update_history() %}
{% endmacro %}


{# Whether there is an exported history at `path`. Any other file there is an error. #}
{% macro holds_history(path) %}
    {% set file = shelfcast.text_literal(path) %}
    {% if not run_query("from glob(" ~ file ~ ")").rows %}
        {{ return(false) }}
    {% endif %}
    {% if run_query("from parquet_schema(" ~ file ~ ") where name in ('record', 'version')").rows | length != 2 %}
        {% do exceptions.raise_compiler_error(path ~ " is not a history that Shelfcast exported. Name another path.") %}
    {% endif %}
    {% set version = run_query("select max(version) from read_parquet(" ~ file ~ ")")[0][0] %}
    {% if version > shelfcast.history_format() %}
        {% do exceptions.raise_compiler_error(shelfcast.newer_history_message(path, version)) %}
    {% endif %}
    {{ return(true) }}
{% endmacro %}


{% macro history_size() %}
    {% set size = run_query("select count(*), count(distinct run_id) from shelfcast_history.forecasts")[0] %}
    {{ return(size[0] ~ " forecasts from " ~ size[1] ~ " runs") }}
{% endmacro %}
