version: 2

models:
  - name: fct_rejected_rows
    description: >
      Input rows that could not be read. One row per input, file, line.
    config:
      meta:
        grain: [input, file, line]
        required: [input, file, line]
    columns:
      - name: input
        data_type: varchar
        description: The input that it belongs to.
      - name: file
        data_type: varchar
        description: The file or table that the row came from.
      - name: line
        data_type: bigint
        description: "Its line in that file, or its row in a table."
      - name: reason
        data_type: varchar
        description: What is wrong with it.
      - name: content
        data_type: varchar
        description: "Its cells, for the columns in use."
