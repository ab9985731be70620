"""Evidence beside the forecast: store clusters, and tests of whether one forecaster beats another."""

from shelfcast.analysis.run import significance_tests, store_clusters

__all__ = ["significance_tests", "store_clusters"]
