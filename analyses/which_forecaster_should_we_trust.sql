-- The leaderboard, and whether each forecaster's gap to the ensemble is more than chance.
select board.rank, board.forecaster, board.mase, board.wape, board.bias, tests.verdict
from {{ ref('shelfcast', 'fct_leaderboard') }} as board
left join {{ ref('shelfcast', 'fct_significance_tests') }} as tests
    on board.forecaster = tests.other_forecaster and tests.forecaster = 'ensemble' and tests.test = 'diebold_mariano'
order by board.rank
