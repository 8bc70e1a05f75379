PYTHON ?= python3
BIN := .venv/bin

.PHONY: demo compile test test-interpreted lint bench wheel

demo: .venv/installed
	$(BIN)/wemi build examples/*.xml --store kb
	$(BIN)/wemi query --store kb works-by-agent --param name=Sand

# Does nothing unless a source that is compiled has changed.
compile: .venv/installed-dev
	$(BIN)/python hatch_build.py

test: compile
	$(BIN)/pytest -q -n auto

# The tests of the modules that are compiled, as they run where there is no C compiler.
test-interpreted: .venv/installed-dev
	WEMI_INTERPRETED=1 $(BIN)/pytest -q -n auto $(addprefix tests/,model read unimarc ead validate)

lint: .venv/installed-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

bench: compile
	$(BIN)/python -m benchmarks $(ONLY)

wheel: .venv/installed-dev
	$(BIN)/python -m build --wheel

$(BIN)/python:
	$(PYTHON) -m venv .venv

.venv/installed: pyproject.toml constraints.txt | $(BIN)/python
	$(BIN)/pip install --quiet --constraint constraints.txt --editable '.[web]'
	touch $@

.venv/installed-dev: pyproject.toml constraints.txt | $(BIN)/python
	$(BIN)/pip install --quiet --constraint constraints.txt --editable '.[dev]'
	touch $@ .venv/installed
