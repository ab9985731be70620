# The tables of Fivetran's Shopify connector. SHOPIFY_DATABASE is an address whose default schema holds them.
# Snowflake calls the first table "ORDER", and BigQuery `order`. Stock is what is available in all locations.
inputs:
  sales:
    connection: SHOPIFY_DATABASE
    query: >-
      with lines as (
          select line.*, coalesce(placed.processed_at, placed.created_at) as placed_at, placed.financial_status
          from order_line as line join "order" as placed on placed.id = line.order_id
          where placed.cancelled_at is null and line.sku != ''
              and not coalesce(placed.test, false) and not coalesce(placed._fivetran_deleted, false)
              and not coalesce(line.gift_card, false)
      )
      select placed_at as stamp_utc, order_id, sku as product_id, name as product_name,
          financial_status as status, quantity as units, quantity * price - coalesce(total_discount, 0) as revenue
      from lines
      union all
      select refund.created_at, lines.order_id, sku, name, financial_status, -back.quantity, -back.subtotal
      from order_line_refund as back
      join refund on refund.id = back.refund_id
      join lines on lines.id = back.order_line_id
  stock:
    connection: SHOPIFY_DATABASE
    query: >-
      with counts as (
          select *, row_number() over (
              partition by inventory_item_id, inventory_level_id, name order by updated_at desc
          ) as age
          from inventory_quantity
      )
      select item.sku as product_id,
          sum(case when counts.name = 'available' then quantity else 0 end) as on_hand,
          sum(case when counts.name = 'incoming' then quantity else 0 end) as on_order
      from counts join inventory_item as item on item.id = counts.inventory_item_id
      where age = 1 and item.sku != '' and not coalesce(item._fivetran_deleted, false)
      group by item.sku
columns:
  sales: {date: stamp_utc}
time_zone: America/New_York # your shop's
series_keys: [product_id]
