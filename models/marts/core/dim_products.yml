version: 2

models:
  - name: dim_products
    description: >
      Products from the lookup and from the sales. One row per product_id.
    config:
      meta:
        grain: [product_id]
        required: [product_id]
    columns:
      - name: product_id
        data_type: varchar
        description: The product.
      - name: category
        data_type: varchar
        description: Its category.
      - name: brand
        data_type: varchar
        description: Its brand.
      - name: supplier
        data_type: varchar
        description: Who it is bought from.
      - name: launched_on
        data_type: date
        description: Its first day.
      - name: discontinued_on
        data_type: date
        description: The day that it is discontinued.
      - name: unit_cost
        data_type: double
        description: What a unit costs.
      - name: unit_price
        data_type: double
        description: What a unit sells for.
      - name: pack_size
        data_type: double
        description: Units in a pack.
      - name: shelf_life_days
        data_type: double
        description: Days that it keeps, from its arrival.
      - name: attributes
        data_type: varchar
        description: The lookup's other columns, as JSON.
      - name: product_name
        data_type: varchar
        description: "From products, or else from the sales."
