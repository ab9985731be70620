"""Where and when work runs: pools, threads, memory, caches and Dask. It knows nothing of forecasting."""
