"""The Python behind Shelfcast's dbt models. docs/architecture.md shows how it fits together."""
