# Needs only Python 3.11+ and make: uv goes into .tools, and installs the locked packages into .venv.
PYTHON ?= python3
UV := .tools/bin/uv
RUN := $(UV) run --locked
# Each sync looks over the bytecode of every package, so the checks share one.
CHECK := $(UV) run --no-sync

.PHONY: run test test-oldest lint benchmark packages

run: $(UV)
	$(RUN) --no-dev malaria-dash $(ARGS)

test: packages
	$(CHECK) pytest -n 2 --dist worksteal $(ARGS)

test-oldest: packages
	$(CHECK) pytest tests/server/oldest_versions.py

lint: packages
	$(CHECK) ruff check .
	$(CHECK) ruff format --check .
	$(CHECK) mypy
	$(CHECK) lint-imports
	$(CHECK) hadolint Dockerfile

benchmark: $(UV)
	$(RUN) --group benchmark python -m benchmarks $(ARGS)

packages: $(UV)
	$(UV) sync --locked --all-extras --inexact

$(UV):
	$(PYTHON) -m venv .tools
	.tools/bin/pip install --quiet uv
