-- Above zero, the planners' figures were closer than the model's.
select reason, count(*) as override_count, sum(value_added) / nullif(sum(model_error), 0) as share_of_error_removed
from {{ ref('shelfcast', 'fct_overrides') }}
where value_added is not null
group by reason
order by share_of_error_removed desc
