select
    receipts.file,
    receipts.line,
    coalesce(nullif(receipts.supplier, ''), products.supplier) as supplier,
    nullif(receipts.product_id, '') as product_id,
    receipts.ordered_on,
    receipts.received_on,
    (receipts.received_on - receipts.ordered_on)::integer as days_taken
from {{ readable_rows('receipts') }} as receipts
left join {{ ref('shelfcast', 'stg_products') }} as products on receipts.product_id = products.product_id
where receipts.received_on is not null
