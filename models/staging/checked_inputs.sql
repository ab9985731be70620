-- Stops the build if an input could not be read, or too much of it was rejected.
with inputs as (
    select
        input,
        count(*) filter (outcome in ('read', 'rejected')) as row_count,
        count(*) filter (outcome = 'rejected') as rejected_count
    from {{ ref('shelfcast', 'stg_input_rows') }}
    group by input
),

first_rejected as (
    select input, min({ 'file': file, 'line': line, 'reason': reason }) as example
    from {{ ref('shelfcast', 'stg_input_rows') }}
    where outcome = 'rejected'
    group by input
),

problems as (
    select reason as message
    from {{ ref('shelfcast', 'stg_input_rows') }}
    where outcome = 'error'

    union all

    select
        format(
            '{} of the {} rows of {} cannot be read, which is more than max_rejected_share allows. '
            || 'The first is {}, line {}: {}. Correct the rows or the formats, or raise that setting. '
            || 'shelfcast_staging.stg_input_rows lists them all.',
            rejected_count, row_count, input, example['file'], example['line'], example['reason']
        ) as message
    from inputs
    inner join first_rejected using (input)
    where
        rejected_count > row_count * {{ setting('max_rejected_share') }}
        -- These bear on one order or one question, so their bad rows are reported and stop nothing.
        and input not in ('deliveries', 'scenarios')
)

select * from inputs
{{ stop_on('problems', 'input') }}
