{% set doubts = [
    (
        'unread_files', '# [file was|files were] not read',
        'Name each after its input, as in stock.csv, or put several in a folder of that name, or list it in inputs.'
    ),
    (
        'unread_sheets', '# [sheet looks like data but was|sheets look like data but were] not read',
        'If one holds further rows, give it the columns of the others. If not, name the right sheet in inputs.'
    ),
    (
        'unread_terms',
        '# [column looks like a term|columns look like terms] of ordering, but the orders do not read [it|them]',
        'Map [it|each] in columns, in the unit that the term has, or set it to null there.'
    ),
    (
        'unmapped_keys', '# [column looks like a key but is|columns look like keys but are] not mapped',
        'Map [it|each] in columns, or set it to null there.'
    ),
    (
        'keys_differ_in_case', '# key [column has|columns have] values that differ only in case, and so make separate series',
        'If they are the same thing, spell them alike.'
    ),
    (
        'rounded_keys',
        '# key [column holds|columns hold] barcodes that Excel has rounded, so different products may be merged',
        'Export them again as text, and do not save the file from Excel.'
    ),
    (
        'doubtful_encoding', '# [file seems|files seem] to be in another code page, so [its|their] text is garbled',
        'Set encoding, such as cp1251 for Cyrillic or cp1250 for Polish, or save [it|them] as UTF-8.'
    ),
] %}

{% call finding(
    'rejected_rows', 'warning',
    says='# [row|rows] could not be read',
    fix='See fct_rejected_rows, and correct [it|them] in the source.'
) %}
    select distinct {{ file_and_line() }} as subject, 1 as size
    from {{ ref('shelfcast', 'stg_input_rows') }} where outcome = 'rejected' and fault is null
{% endcall %}
union all
{% call finding(
    'summary_rows', 'info',
    says='# [subtotal, total, footer or blank row was|subtotals, totals, footer or blank rows were] left out',
    fix='Nothing, unless [it is a real sale|they are real sales].'
) %}
    select distinct {{ file_and_line() }} as subject, 1 as size
    from {{ ref('shelfcast', 'stg_input_rows') }}
    where outcome = 'skipped' and fault is null and reason is distinct from 'row_filter'
{% endcall %}
union all
{% call finding(
    'filtered_rows', 'info',
    says='# [row was|rows were] left out by keep or drop',
    fix='Nothing, unless [it is a real sale|they are real sales].'
) %}
    select file as subject, count(distinct line) as size
    from {{ ref('shelfcast', 'stg_input_rows') }} where outcome = 'skipped' and reason = 'row_filter'
    group by file
{% endcall %}
union all
{% call finding(
    'unused_input', 'info',
    says='# [file, sheet or column was|files, sheets or columns were] left out or read in a special way',
    fix='Nothing, if that is as it should be.'
) %}
    select file || ': ' || reason as subject, 1 as size
    from {{ ref('shelfcast', 'stg_input_rows') }} where outcome = 'notice'
{% endcall %}
{% for name, says, fix in doubts %}
union all
{% call finding(name, 'warning', says=says, fix=fix) %}
    select concat_ws(': ', file, nullif(reason, '')) as subject, 1 as size
    from {{ ref('shelfcast', 'stg_input_rows') }} where outcome = 'warning' and content = '{{ name }}'
{% endcall %}
{% endfor %}
union all
{% call finding(
    'holidays_in_doubt', 'warning',
    says='# [doubt|doubts] arose about the holidays and retail events',
    fix='See country and the event rules in docs/inputs.md.'
) %}
    select name as subject, 1 as size from {{ ref('shelfcast', 'event_days') }} where source = 'warning'
{% endcall %}
union all
{% call finding(
    'duplicate_lookup_keys', 'warning',
    says='# [store, product or supplier is|stores, products or suppliers are] listed more than once',
    fix='List each once. The first listing is used.'
) %}
    select 'store ' || store_id as subject, 1 as size from {{ ref('shelfcast', 'stg_stores') }} where times_listed > 1
    union all
    select 'product ' || product_id, 1 from {{ ref('shelfcast', 'stg_products') }} where times_listed > 1
    union all
    select 'supplier ' || supplier, 1 from {{ ref('shelfcast', 'stg_suppliers') }} where times_listed > 1
{% endcall %}
union all
{% call finding(
    'unmatched_products', 'warning',
    says='# sales [line names a product|lines name products] that the lookup lacks',
    fix='Add [it|them] to products. Until then [its|their] attributes are Unknown.'
) %}
{{ sales_missing_from(ref('shelfcast', 'stg_products'), 'product_id') }}
{% endcall %}
union all
{% call finding(
    'unmatched_stores', 'warning',
    says='# sales [line names a store|lines name stores] that the lookup lacks',
    fix='Add [it|them] to stores. Until then [its|their] attributes are Unknown.'
) %}
{{ sales_missing_from(ref('shelfcast', 'stg_stores'), 'store_id') }}
{% endcall %}
union all
{% call finding(
    'series_key_not_supplied', 'info',
    says='# series [key is|keys are] in no input, so [it|each] is All',
    fix='If a file has it under another name, map it in columns.'
) %}
    select subject, 1 as size
    from (unpivot {{ ref('shelfcast', 'stg_supplied_keys') }} on columns(*) into name subject value is_supplied)
    where not is_supplied and {{ is_listed('subject', setting('series_keys')) }}
{% endcall %}
union all
{% call finding(
    'duplicate_lines', 'warning',
    says='# sales [line repeats|lines repeat] an order_id and line_id, and [was|were] left out',
    fix='Check for exports that overlap.'
) %}
    select date as subject, line_count as size
    from {{ ref('shelfcast', 'stg_sales_days') }} where excluded_by = 'duplicate'
{% endcall %}
union all
{% call finding(
    'unusable_successors', 'warning',
    says='# [store or product replaces|stores or products replace] one that has no sales, or that another '
    ~ 'replaces too, so [it|they] took over nothing',
    fix='Name the old key as the sales spell it, and give it one successor. For the others, use a likeness.'
) %}
    select * from ({{ unusable_successors('products', 'product_id') }})
    union all
    select * from ({{ unusable_successors('stores', 'store_id') }})
{% endcall %}
