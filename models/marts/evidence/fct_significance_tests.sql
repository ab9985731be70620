select
    test,
    forecaster,
    other_forecaster,
    points as point_count,
    estimate,
    statistic,
    p_value,
    adjusted_p_value,
    statistic_if_independent,
    verdict
from {{ ref('shelfcast', 'significance_tests') }}
where test != 'diebold_mariano_outside'
