PYTHON ?= python3
BIN := .venv/bin
LIBREOFFICE ?= soffice
FOLDER ?= .demo
LOWEST := .venv-lowest
PYTEST_ARGS ?= --numprocesses auto --maxprocesses 4
COMPARE := $(BIN)/regengine compare .demo/insurer.csv --rules de-1978,fr-cgi,nl-1972,fi-1953 --tax-rate 30%

.PHONY: demo serve test test-lowest test-libreoffice generated benchmark

demo: .venv/.installed
	@mkdir -p .demo
	$(BIN)/regengine example -o .demo/insurer.csv --force
	$(BIN)/regengine run de-1978 .demo/insurer.csv --show-from 2024
	$(BIN)/regengine explain de-1978 .demo/insurer.csv --year 2025 --segment storm
	$(COMPARE)
	@$(COMPARE) -o .demo/report.html 2>/dev/null
	@echo; echo "The report is in $(CURDIR)/.demo/report.html"

serve: .venv/.installed-web
	@mkdir -p $(FOLDER)
	$(BIN)/regengine serve $(FOLDER)

test: .venv/.installed-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/pytest --numprocesses auto --maxprocesses 4

test-lowest: $(LOWEST)/.installed
	$(LOWEST)/bin/python -m pytest $(PYTEST_ARGS)

test-libreoffice: .venv/.installed-dev
	LIBREOFFICE=$(LIBREOFFICE) $(BIN)/pytest tests/workbook -k libreoffice

generated: .venv/.installed-dev
	$(BIN)/python -m tests.regenerate

benchmark: .venv/.installed-dev
	$(BIN)/python -m pip install --quiet --disable-pip-version-check -e '.[benchmark]'
	$(BIN)/python -m tests.benchmarks.simulate
	$(BIN)/python -m tests.benchmarks.run
	$(BIN)/python -m tests.benchmarks.reading
	$(BIN)/python -m tests.benchmarks.release
	$(BIN)/python -m tests.benchmarks.audit
	$(BIN)/python -m tests.benchmarks.paper
	$(BIN)/python -m tests.benchmarks.workbench

$(BIN)/python:
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "regengine needs Python 3.11 or later: try make PYTHON=python3.11")'
	$(PYTHON) -m venv .venv

.venv/.installed: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --disable-pip-version-check -e .
	@$(BIN)/python -m compileall -q regengine
	@touch $@

.venv/.installed-web: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --disable-pip-version-check -e '.[web]'
	@$(BIN)/python -m compileall -q regengine
	@touch $@ .venv/.installed

.venv/.installed-dev: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --disable-pip-version-check -e '.[dev]'
	@$(BIN)/python -m compileall -q regengine
	@touch $@ .venv/.installed

$(LOWEST)/.installed: pyproject.toml tests/lowest.py
	$(PYTHON) -m venv --clear $(LOWEST)
	$(LOWEST)/bin/python tests/lowest.py > $(LOWEST)/constraints.txt
	$(LOWEST)/bin/python -m pip install --quiet --disable-pip-version-check -c $(LOWEST)/constraints.txt -e '.[dev]'
	@touch $@
