"""The Python behind Shelfcast's dbt models."""
