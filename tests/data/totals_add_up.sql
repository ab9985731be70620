select * from {{ ref('shelfcast', 'unequal_totals') }}
