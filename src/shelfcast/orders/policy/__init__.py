"""How much to order, from demand paths played through the one stock simulator. It works on arrays alone."""
