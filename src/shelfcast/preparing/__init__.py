"""What is settled before any fit: freak values, events, holidays, screening and clusters."""
