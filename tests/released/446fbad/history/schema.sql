CREATE SCHEMA shelfcast_history;
CREATE TABLE shelfcast_history.forecasts(series_id VARCHAR, store_id VARCHAR, region VARCHAR, channel VARCHAR, category VARCHAR, product_id VARCHAR, series_keys VARCHAR, measure VARCHAR, grain VARCHAR, origin DATE, period_start DATE, horizon INTEGER, forecast DOUBLE, p05 DOUBLE, p10 DOUBLE, p50 DOUBLE, p90 DOUBLE, p95 DOUBLE, final_forecast DOUBLE, actual DOUBLE, backtest_mae DOUBLE, backtest_rmse DOUBLE, run_id VARCHAR, made_at TIMESTAMP, is_demo BOOLEAN, format_version INTEGER);
CREATE TABLE shelfcast_history.format("version" INTEGER);
CREATE TABLE shelfcast_history.runs(run_id VARCHAR, started_at TIMESTAMP, "seconds" DOUBLE, status VARCHAR, is_demo BOOLEAN, first_period DATE, origin DATE, series_count BIGINT, settings VARCHAR, versions VARCHAR, timings VARCHAR);

