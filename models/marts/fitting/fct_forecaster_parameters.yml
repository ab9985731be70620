version: 2

models:
  - name: fct_forecaster_parameters
    description: >
      The parameters that each forecaster ran with. One row per forecaster, tuning_group,
      parameter.
    data_tests:
      - one_row_per:
          name: fct_forecaster_parameters_keeps_its_grain
          arguments:
            mart: ref('shelfcast', 'fct_forecaster_parameters')
            columns: [forecaster, tuning_group, parameter]
    columns:
      - name: forecaster
        data_type: varchar
        description: The forecaster's name.
        constraints: [{type: not_null}]
      - name: tuning_group
        data_type: varchar
        description: The group of series that shares parameters.
        constraints: [{type: not_null}]
      - name: parameter
        data_type: varchar
        description: Its name.
        constraints: [{type: not_null}]
      - name: value
        data_type: double
        description: Its value, if that is a number.
      - name: is_tuned
        data_type: boolean
        description: Whether the group was tuned.
      - name: value_text
        data_type: varchar
        description: Its value as text, as a forecaster of your own may take words or lists.
