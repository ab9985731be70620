"""Forecasts for series that have yet to go on sale, or have only just done so.

A series is an item (a product or category) at an outlet (a store or channel). A new item gets its
prior from earlier launches, and a new outlet from other outlets. Sales then take over.

    facts -> context -> products, openings (through analogues) -> overlay
"""
