version: 2

models:
  - name: fct_rejected_rows
    description: >
      Input rows that could not be read. One row per input, file, line.
    data_tests:
      - one_row_per:
          name: fct_rejected_rows_keeps_its_grain
          arguments:
            mart: ref('shelfcast', 'fct_rejected_rows')
            columns: [input, file, line]
    columns:
      - name: input
        data_type: varchar
        description: The input that it belongs to.
        constraints: [{type: not_null}]
      - name: file
        data_type: varchar
        description: The file or table that the row came from.
        constraints: [{type: not_null}]
      - name: line
        data_type: bigint
        description: "Its line in that file, or its row in a table."
        constraints: [{type: not_null}]
      - name: reason
        data_type: varchar
        description: What is wrong with it.
      - name: content
        data_type: varchar
        description: "Its cells, for the columns in use."
