{% call finding(
    'rejected_rows', 'warning',
    counted='rows could not be read',
    fix='See fct_rejected_rows, and correct them in the source.'
) %}
    select file || ', line ' || line as subject, 1 as size
    from {{ ref('shelfcast', 'stg_input_rows') }} where outcome = 'rejected'
{% endcall %}
union all
{% call finding(
    'summary_rows', 'info',
    counted='totals, footer or blank rows were left out',
    fix='Nothing, unless they are real sales that lack a date.'
) %}
    select file || ', line ' || line as subject, 1 as size
    from {{ ref('shelfcast', 'stg_input_rows') }} where outcome = 'skipped'
{% endcall %}
union all
{% call finding(
    'unused_input', 'info',
    counted='files or columns gave nothing to use',
    fix='Add rows, or turn the column into numbers or yes/no.'
) %}
    select file || ': ' || reason as subject, 1 as size
    from {{ ref('shelfcast', 'stg_input_rows') }} where outcome = 'notice'
{% endcall %}
union all
{% call finding(
    'duplicate_lookup_keys', 'warning',
    counted='stores or products are listed more than once',
    fix='List each once. The first listing is used.'
) %}
    select 'store ' || store_id as subject, 1 as size from {{ ref('shelfcast', 'stg_stores') }} where times_listed > 1
    union all
    select 'product ' || product_id, 1 from {{ ref('shelfcast', 'stg_products') }} where times_listed > 1
{% endcall %}
union all
{% call finding(
    'unmatched_products', 'warning',
    counted='sales lines name products that the lookup lacks',
    fix='Add them to products. Until then their attributes are Unknown.'
) %}
{{ sales_missing_from(ref('shelfcast', 'stg_products'), 'product_id') }}
{% endcall %}
union all
{% call finding(
    'unmatched_stores', 'warning',
    counted='sales lines name stores that the lookup lacks',
    fix='Add them to stores. Until then their attributes are Unknown.'
) %}
{{ sales_missing_from(ref('shelfcast', 'stg_stores'), 'store_id') }}
{% endcall %}
union all
{% call finding(
    'series_key_not_supplied', 'info',
    counted='series keys are in no input, so each is All',
    fix='If a file has it under another name, map it in columns.'
) %}
    select subject, 1 as size
    from (unpivot {{ ref('shelfcast', 'stg_supplied_keys') }} on columns(*) into name subject value is_supplied)
    where not is_supplied and {{ is_listed('subject', setting('series_keys')) }}
{% endcall %}
union all
{% call finding(
    'duplicate_lines', 'warning',
    counted='sales lines repeat an order_id and line_id, and were left out',
    fix='Check for exports that overlap.'
) %}
    select date as subject, line_count as size from {{ ref('shelfcast', 'stg_sales_days') }} where excluded_by = 'duplicate'
{% endcall %}
union all
{% call finding(
    'repeated_files', 'warning',
    counted='sales files hold the same rows as another, which may count them twice',
    fix='Remove any copies.'
) %}
    select file as subject, 1 as size
    from {{ readable_rows('sales') }}
    group by file
    qualify count(*) over (partition by count(*), sum(hash(date, {{ key_columns() }}, units, revenue))) > 1
{% endcall %}
