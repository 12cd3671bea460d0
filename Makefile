# The first Python 3.11 or newer on the PATH. Name another with: make run PYTHON=/path/to/python
PYTHON ?= $(shell for p in python3 python python3.14 python3.13 python3.12 python3.11; do \
	$$p -c 'import sys; sys.exit(sys.version_info < (3, 11))' 2>/dev/null && echo $$p && break; done)
BIN := .venv/bin

.PHONY: run share test test-browser setup lint lint-js bench translations

run: .venv/.app
	$(BIN)/opapr serve $(ARGS)

share: .venv/.app
	$(BIN)/opapr share $(ARGS)

test: .venv/.dev
	$(BIN)/python -m pytest -n auto --maxprocesses 4 --ignore tests/browser $(ARGS)

test-browser: .venv/.dev
	$(BIN)/python -m pytest tests/browser $(ARGS)

setup: .venv/.dev

lint: .venv/.dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/lint-imports --no-cache
	$(BIN)/mypy

lint-js: node_modules/.installed
	node_modules/.bin/eslint

bench: .venv/.dev
	$(BIN)/python -m benchmarks $(ARGS)

translations: .venv/.dev
	$(BIN)/python -m opapr_core.words.update_catalogues $(ARGS)

$(BIN)/pip:
	@test -n "$(PYTHON)" || { echo "OPA-PR needs Python 3.11 or newer, and none was found." >&2; exit 1; }
	$(PYTHON) -m venv .venv

.venv/.app: pyproject.toml requirements.txt | $(BIN)/pip
	$(BIN)/python -m pip install -e .
	@touch $@

.venv/.dev: pyproject.toml requirements.txt | $(BIN)/pip
	$(BIN)/python -m pip install -e ".[dev]"
	@touch $@ .venv/.app

node_modules/.installed: package.json
	npm install --no-package-lock --no-audit --no-fund
	@touch $@
