# Needs only Python 3.11+ and make: uv goes into .tools, and installs the locked packages into .venv.
PYTHON ?= python3
UV := .tools/bin/uv
RUN := $(UV) run --locked

.PHONY: run test test-oldest lint benchmark

run: $(UV)
	$(RUN) --no-dev malaria-dash $(ARGS)

test: $(UV)
	$(RUN) --all-extras pytest -n 2 --dist worksteal $(ARGS)

test-oldest: $(UV)
	$(RUN) --all-extras pytest tests/server/oldest_versions.py

lint: $(UV)
	$(RUN) ruff check .
	$(RUN) ruff format --check .
	$(RUN) --all-extras mypy
	$(RUN) lint-imports
	$(RUN) hadolint Dockerfile

benchmark: $(UV)
	$(RUN) --group benchmark python -m benchmarks $(ARGS)

$(UV):
	$(PYTHON) -m venv .tools
	.tools/bin/pip install --quiet uv
