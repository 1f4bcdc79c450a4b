PYTHON ?= python3
BIN := .venv/bin
SOURCES := cli core sample_data tui

.PHONY: demo test lint bench sample screenshot

demo: .venv/.run
	$(BIN)/studydesk demo

test: .venv/.dev
	$(BIN)/pytest -n auto

lint: .venv/.dev build/typing/studydesk
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy --strict
	PYTHONPATH=build/typing $(BIN)/lint-imports --no-cache

bench: .venv/.dev
	$(BIN)/python -m benchmarks.issues_compare
	$(BIN)/python -m benchmarks.outputs_compare
	$(BIN)/python -m benchmarks.startup

sample: .venv/.run
	$(BIN)/python -m studydesk.sample_data.generate sample_data/study

screenshot: .venv/.run
	$(BIN)/python docs/screenshot.py

$(BIN)/python:
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "Python 3.11 or later is needed: make PYTHON=python3.11")'
	$(PYTHON) -m venv .venv

.venv/.run: pyproject.toml constraints.txt | $(BIN)/python
	$(BIN)/pip install --quiet -c constraints.txt -e .
	touch $@

.venv/.dev: pyproject.toml constraints.txt | $(BIN)/python
	$(BIN)/pip install --quiet -c constraints.txt -e '.[dev]'
	touch $@ .venv/.run

# mypy and import-linter do not follow the package-dir mapping in pyproject.toml.
build/typing/studydesk:
	mkdir -p $@
	for name in $(SOURCES); do ln -s ../../../$$name $@/$$name; done
