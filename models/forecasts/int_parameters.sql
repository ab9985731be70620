with problems as (
    select message from {{ ref('shelfcast', 'tuning') }}
    where kind = 'problem'
),

members as (
    select tuning_group, list(series_index order by series_index) as series_indices
    from {{ ref('shelfcast', 'tuning') }}
    where kind = 'member'
    group by tuning_group
)

select
    choices.forecaster,
    choices.tuning_group,
    choices.params,
    choices.is_tuned,
    case when count(*) over (partition by choices.forecaster) > 1 then members.series_indices end as series_indices
from {{ ref('shelfcast', 'tuning') }} as choices
left join members using (tuning_group)
where choices.kind = 'choice'
{{ stop_on('problems', 'forecaster') }}
