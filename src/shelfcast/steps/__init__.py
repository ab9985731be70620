"""What the dbt Python models call: relations in, one table out."""
