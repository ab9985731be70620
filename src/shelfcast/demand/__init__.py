"""What is settled before any fit: outliers, events, holidays, screening and clusters."""
