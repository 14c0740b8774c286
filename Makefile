# Needs only Python 3.11+ and make: uv goes into .tools, and installs the locked packages into .venv.
PYTHON ?= python3
UV := .tools/bin/uv
RUN := $(UV) run --locked
# Each sync looks over the bytecode of every package, so the checks share one.
CHECK := $(UV) run --no-sync
PYTEST := $(CHECK) pytest -n 2 --dist worksteal

.PHONY: run quick test test-oldest lint benchmark packages

run: $(UV)
	$(RUN) --no-dev malaria-dash $(ARGS)

quick: lint
	$(PYTEST) -m "not (browser or server or slow)" $(ARGS)

test: packages
	$(PYTEST) $(ARGS)

test-oldest: packages
	$(CHECK) pytest tests/server/oldest_versions.py

lint: packages
	$(CHECK) ruff check .
	$(CHECK) ruff format --check .
	$(CHECK) mypy
	$(CHECK) lint-imports
	$(CHECK) hadolint Dockerfile
	$(CHECK) deno lint
	$(CHECK) deno check --quiet assets

benchmark: $(UV)
	$(RUN) --group benchmark python -m benchmarks $(ARGS)

packages: $(UV)
	$(UV) sync --locked --all-extras --inexact $(SYNC_OPTIONS)

$(UV):
	$(PYTHON) -m venv .tools
	.tools/bin/pip install --quiet uv
