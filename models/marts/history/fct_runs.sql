-- This run's own row is added at the end of the build.
-- depends_on: {{ ref('shelfcast', 'checked_settings') }}
select * from {{ source('shelfcast_history', 'runs') }}
where is_demo = {{ is_demo() }}
