version: 2

models:
  - name: fct_data_health
    description: >
      What looks wrong in the inputs, and what to do about it. One row per finding.
    config:
      meta:
        grain: [finding]
        required: [finding]
    columns:
      - name: finding
        data_type: varchar
        description: The check's name.
      - name: severity
        data_type: varchar
        description: "error if it withholds orders or holds the publication; else warning or info."
      - name: count
        data_type: bigint
        description: How many.
      - name: counted
        data_type: varchar
        description: What was counted.
      - name: examples
        data_type: varchar
        description: Up to five of them.
      - name: fix
        data_type: varchar
        description: What to do.
      - name: holds_publication
        data_type: boolean
        description: "Whether it keeps this build from being published, until it is corrected or accepted."
      - name: is_fault
        data_type: boolean
        description: Whether it is a fault in this week's files. Read those first.
      - name: message
        data_type: varchar
        description: "The finding as a whole sentence, with its count."
      - name: advice
        data_type: varchar
        description: "What a buyer or planner can do about it; null if it is for the data team alone."
      - name: is_new
        data_type: boolean
        description: "Whether the last run that was published for an earlier period did not have it, or had under half as many."
      - name: withheld_units
        data_type: double
        description: "For a fault, what the lines that it withholds would have ordered."
      - name: withheld_value
        data_type: double
        description: "The same in money, as far as their costs are known."
