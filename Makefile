SHELL := bash
.SHELLFLAGS := -o pipefail -c
PYTHON ?= python3
BIN := .venv/bin

# pip says what it is doing, without its line for each package that it looks at.
define install
@echo 'Installing wemi and its libraries. Compiling takes about three minutes, the first time only.'
@$(BIN)/pip install --constraint constraints.txt --editable '.[$(1)]' \
	| grep --line-buffered -oE '^ *(Installing [a-z ]+|Building .*)'
endef

.PHONY: demo compile test test-quick test-interpreted lint bench wheel

demo: .venv/installed
	@echo 'Building a knowledge base from examples/, then asking what George Sand wrote.'
	$(BIN)/wemi build examples/*.xml examples/marc21 --store kb
	$(BIN)/wemi query --store kb works-by-agent --param name=Sand
	@echo 'Six of these records are one work, though a link joins only two. The Spanish one is in MARC 21:'
	$(BIN)/wemi query --store kb work-tree --param id=900001011

# Does nothing unless a source that is compiled has changed.
compile: .venv/installed-dev
	$(BIN)/python hatch_build.py

test: compile
	$(BIN)/pytest -q -n auto

# For use between commits: no browser, no server and no compiling.
test-quick: .venv/installed-dev
	$(BIN)/pytest -q -n auto -m 'not slow'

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
	@echo 'Making a virtual environment in .venv.'
	$(PYTHON) -m venv .venv

.venv/installed: pyproject.toml constraints.txt | $(BIN)/python
	$(call install,web)
	touch $@

.venv/installed-dev: pyproject.toml constraints.txt | $(BIN)/python
	$(call install,dev)
	touch $@ .venv/installed
