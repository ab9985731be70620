"""From a forecast to stock: orders, and the simulation of stock policies."""
