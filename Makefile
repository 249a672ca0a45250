# Each target first sets up .venv, which needs only Python 3.11 or later.
PYTHON ?= python3
BIN := .venv/$(if $(filter Windows_NT,$(OS)),Scripts,bin)
COMPILED := $(wildcard wolfabm/*/*.pxd wolfabm/*/*/*.pxd)
BUILD_INPUTS := pyproject.toml setup.py wolfabm/_kinship/kernel.py $(COMPILED) $(COMPILED:.pxd=.py)

.PHONY: run test test-release lint docs benchmarks baseline floors install

run: install
	$(BIN)/wolfabm run alps

test: .venv/tools-installed
	$(BIN)/pytest --numprocesses auto --dist worksteal -m "not release"

# Builds and installs the package as users do (the last commit, from its git URL), and runs R.
test-release: .venv/tools-installed
	$(BIN)/pytest --numprocesses auto --dist worksteal -m release

lint: .venv/tools-installed
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy wolfabm submodels plugins

docs: .venv/tools-installed
	$(BIN)/python -m sphinx --quiet --fail-on-warning --fresh-env --doctree-dir build/doctrees docs build/docs
	@echo "Open build/docs/index.html"

benchmarks: .venv/tools-installed
	@missed=0; for script in $(filter-out %/measuring.py,$(wildcard benchmarks/*.py)); do \
		echo "== $$script"; $(BIN)/python $$script || missed=1; done; exit $$missed

# SCENARIOS="a b" renews only those.
baseline: .venv/tools-installed
	$(BIN)/python tests/project/test_baseline.py $(SCENARIOS)

# The tests again, with the oldest version of every dependency that we allow.
floors:
	$(PYTHON) -m venv --clear build/floors
	$(PYTHON) .ci/floors.py > build/floors.txt
	build/floors/bin/python -m pip install --quiet --constraint build/floors.txt --editable ".[test]"
	build/floors/bin/pytest --numprocesses auto --dist worksteal

install: .venv/installed

.venv/pyvenv.cfg:
	@$(PYTHON) -c 'import sys; sys.exit(None if sys.version_info >= (3, 11) else "wolfabm needs Python 3.11 or later. Name one with: make PYTHON=python3.12")'
	$(PYTHON) -m venv .venv

.venv/installed: .venv/pyvenv.cfg $(BUILD_INPUTS)
	$(BIN)/python -m pip install --quiet --editable .
	touch $@

.venv/tools-installed: .venv/pyvenv.cfg $(BUILD_INPUTS)
	$(BIN)/python -m pip install --quiet --editable ".[test,lint,docs]"
	touch .venv/installed $@
