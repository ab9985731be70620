select
    row_number() over (order by fits.forecaster, folds.origin, series.series_id, fits.status) as fit_number,
    fits.forecaster,
    folds.origin,
    folds.role as fold_role,
    series.series_id,
    fits.status,
    fits.reason,
    fits.seconds
from {{ output_of('forecast', 'fits') }} as fits
inner join {{ ref('shelfcast', 'int_folds') }} as folds using (origin_index)
left join {{ ref('shelfcast', 'int_series') }} as series using (series_index)
where not fits.is_extension
