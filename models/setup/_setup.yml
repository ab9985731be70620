version: 2

models:
  - name: checked_settings
    description: One row with the settings as JSON, the folder of inputs and the versions in use. It fails if a setting is wrong.
