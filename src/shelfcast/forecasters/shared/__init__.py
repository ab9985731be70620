"""What several forecasters have in common. Nothing here knows of any one of them."""
