PYTHON ?= python3
BIN := .venv/$(if $(filter Windows_NT,$(OS)),Scripts,bin)
INSTALL := $(BIN)/python -m pip install --quiet --no-compile --disable-pip-version-check --constraint constraints.txt

# Nothing is compiled at install, so Python must keep what it compiles, or each process does it all again.
unexport PYTHONDONTWRITEBYTECODE

.PHONY: install demo test quick lint bench

install: .venv/installed

demo: install
	$(BIN)/gridrel demo

test: .venv/installed-test
	$(BIN)/python -m pytest --numprocesses auto --dist worksteal

quick: .venv/installed-test
	$(BIN)/python -m pytest --numprocesses auto --dist worksteal -m "not slow"

lint: .venv/installed-lint
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

bench: .venv/installed-bench
	$(BIN)/python -m tests.benchmarks.run $(ONLY)

.venv/installed: pyproject.toml constraints.txt
	$(PYTHON) -m venv .venv
	$(INSTALL) --editable .
	touch $@

.venv/installed-%: .venv/installed
	$(INSTALL) --editable ".[$*]"
	touch $@
