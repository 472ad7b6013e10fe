PYTHON ?= python3
BIN := .venv/bin

.PHONY: demo test generated benchmark

demo: .venv/.installed
	@mkdir -p .demo
	$(BIN)/regengine example -o .demo/insurer.csv --force
	$(BIN)/regengine run de-1978 .demo/insurer.csv --from 2023
	$(BIN)/regengine explain de-1978 .demo/insurer.csv --from 2023 --year 2025 --segment storm

test: .venv/.installed-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/pytest --numprocesses auto --maxprocesses 4

generated: .venv/.installed-dev
	$(BIN)/python -m tests.regenerate

benchmark: .venv/.installed-dev
	$(BIN)/python -m tests.benchmarks.run
	$(BIN)/python -m tests.benchmarks.reading

$(BIN)/python:
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "regengine needs Python 3.11 or later: try make PYTHON=python3.11")'
	$(PYTHON) -m venv .venv

.venv/.installed: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --disable-pip-version-check -e .
	@$(BIN)/python -m compileall -q regengine
	@touch $@

.venv/.installed-dev: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --disable-pip-version-check -e '.[dev]'
	@$(BIN)/python -m compileall -q regengine
	@touch $@ .venv/.installed
