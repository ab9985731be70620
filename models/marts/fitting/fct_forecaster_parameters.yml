version: 2

models:
  - name: fct_forecaster_parameters
    description: >
      The parameters that each forecaster ran with. One row per forecaster, tuning_group,
      parameter.
    config:
      meta:
        grain: [forecaster, tuning_group, parameter]
        required: [forecaster, tuning_group, parameter]
    columns:
      - name: forecaster
        data_type: varchar
        description: The forecaster's name.
      - name: tuning_group
        data_type: varchar
        description: The group of series that shares parameters.
      - name: parameter
        data_type: varchar
        description: Its name.
      - name: value
        data_type: double
        description: Its value, if that is a number.
      - name: is_tuned
        data_type: boolean
        description: Whether the group was tuned.
      - name: value_text
        data_type: varchar
        description: Its value as text, as a forecaster of your own may take words or lists.
