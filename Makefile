PYTHON ?= python3
UV := $(shell command -v uv || echo .uv/bin/uv)
BIN := $(CURDIR)/.venv/bin
# PyTorch is large, so only `make pretrained` and `make test-slow` install it.
EXTRAS := --all-extras --no-extra pretrained
TORCH ?= torch==2.13.0
export PATH := $(BIN):$(PATH)
# Before a quiet command, it says what is going on every ten seconds.
saying = (while echo '$(1)' && sleep 10 >/dev/null 2>&1; do :; done) & trap "kill $$!" EXIT;

.PHONY: build test test-build test-python test-slow test-dashboards test-lowest lint generate install pretrained dashboards check-dashboards

build: install ## Forecast the demo, or your own files: make build VARS='{data_dir: my_data}'
	@$(BIN)/shelfcast build $(if $(VARS),--vars "$$VARS")

# The checks build into a folder of their own, and leave your warehouse and its history alone.
test-build: export SHELFCAST_WAREHOUSE := target/check/check.duckdb
test-build: export DBT_TARGET_PATH := target/check/dbt
test-build: export DBT_LOG_LEVEL_FILE := none

test: install ## The linters, the tests and a real build, side by side
	$(MAKE) --jobs 2 test-python lint test-build

test-python: install
	$(BIN)/pytest --numprocesses 2 --dist loadgroup -m 'not slow and not superset'

test-slow: pretrained ## The tests of Chromium, PostgreSQL, Dagster, Dask and the slow forecasters, and those of installing
	$(BIN)/pytest --numprocesses 2 --dist loadgroup -m slow

test-dashboards: install ## The dashboards of the demo, on PostgreSQL and in Chromium
	$(BIN)/pytest -m superset

test-build: install
	mkdir -p target/check && rm -f $(SHELFCAST_WAREHOUSE)
	$(BIN)/dbt build --quiet --vars '{publish_dir: target/check/published, forecasters: standard, backtest_folds: 2, warmup_folds: 1}'
	$(BIN)/sqlfluff lint models analyses tests/data

# In a copy, because resolving for the lowest versions rewrites uv.lock.
test-lowest: | $(UV) ## The tests, on the lowest versions that pyproject.toml allows
	rm -rf target/lowest && mkdir -p target/lowest
	git ls-files --cached --others --exclude-standard | tar -cf - -T - | tar -xf - -C target/lowest
	$(UV) sync --project target/lowest --resolution lowest-direct $(EXTRAS) --compile-bytecode --python 3.11
	cd target/lowest && PATH="$$PWD/.venv/bin:$$PATH" pytest --numprocesses 2 --dist loadgroup -m 'not superset'

lint: install
	mkdir -p target/check
	$(BIN)/ruff check
	$(BIN)/ruff format --check
	$(BIN)/mypy
	$(BIN)/lint-imports --cache-dir target/check/imports

# CONNECTION names the variable with a PostgreSQL address. Without it they read PUBLISHED.
SOURCE = $(if $(CONNECTION),--connection $(CONNECTION)) $(if $(PUBLISHED),--published $(PUBLISHED)) $(if $(SCHEMA),--schema $(SCHEMA))
SOURCE += $(if $(PORT),--port $(PORT))

dashboards: .superset/.installed ## Serve the Superset dashboards on this machine
	.superset/bin/python dashboards/serve.py $(SOURCE)

check-dashboards: .superset/.installed ## Open each in Chromium, and save pictures in target/dashboards
	.superset/bin/python dashboards/check.py $(SOURCE)

# Superset pins versions that dbt cannot share, so it has an environment of its own.
.superset/.installed: dashboards/requirements.txt | $(UV)
	$(UV) venv --quiet --allow-existing --python '>=3.11,<3.13' .superset
	$(UV) pip install --quiet --python .superset/bin/python --requirement $<
	touch $@

generate: install ## Copy the settings, the features and the headline figures into the macros and the docs
	$(BIN)/python scripts/generate.py

install: .venv/.installed

# uv finds a Python that pyproject.toml allows, or fetches one.
.venv/.installed: pyproject.toml uv.lock | $(UV)
	@$(call saying,Installing into .venv.) $(UV) sync --quiet --frozen --inexact $(EXTRAS) --compile-bytecode
	@$(BIN)/python -m compileall -q src
	@touch $@

pretrained: .venv/.pretrained ## Add what the chronos forecaster needs

# By pip, which follows this machine's own settings to a CPU build. The lock file's is for GPUs, and several GB.
.venv/.pretrained: .venv/.installed
	$(UV) tool run --quiet pip --python $(BIN)/python install --quiet '$(TORCH)'
	$(UV) export --quiet --frozen --extra pretrained --no-dev --no-emit-project --no-hashes --prune torch > .venv/pretrained.txt
	$(UV) pip install --quiet --python $(BIN)/python --no-deps --compile-bytecode --requirement .venv/pretrained.txt
	touch $@

.uv/bin/uv:
	@$(call saying,Fetching uv.) $(PYTHON) -m pip install --quiet --target .uv uv
