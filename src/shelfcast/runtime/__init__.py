"""Where and when work runs: partitions, threads, memory, caches and Dask. It knows nothing of forecasting."""
