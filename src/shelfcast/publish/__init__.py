"""What a green build hands over: the history, a release of the marts, the report and the orders.

`commands` has what dbt calls, and `run` shows a publication from top to bottom.
"""
