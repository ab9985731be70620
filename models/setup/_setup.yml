version: 2

models:
  - name: checked_settings
    description: The settings as JSON. It fails, and so stops the build, if any is wrong. One row.
  - name: declared_settings
    description: The vars as given, with defaults filled in. One row.
