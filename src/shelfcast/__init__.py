"""The Python behind Shelfcast's dbt models. docs/contributing.md shows how it fits together."""
