# Each target first sets up .venv, which needs only Python 3.11 or later.
PYTHON ?= python3
BIN := .venv/$(if $(filter Windows_NT,$(OS)),Scripts,bin)
COMPILED := $(wildcard src/wolfabm/*/*.pxd src/wolfabm/*/*/*.pxd)
BUILD_INPUTS := pyproject.toml setup.py tested-versions.txt $(COMPILED) $(COMPILED:.pxd=.py)
PIP := $(BIN)/python -m pip install --quiet --constraint tested-versions.txt

.PHONY: run test test-release lint docs benchmarks baseline floors newest install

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
	$(BIN)/mypy src/wolfabm submodels plugins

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

# The tests again, with the newest version of every library. If they pass, those become the tested ones.
newest:
	$(PYTHON) -m venv --clear build/newest
	build/newest/bin/python -m pip install --quiet --upgrade --editable ".[test,lint,docs]"
	build/newest/bin/pytest --numprocesses auto --dist worksteal
	build/newest/bin/python -m pip list --format freeze --exclude wolfabm --exclude pip > tested-versions.txt

install: .venv/installed

.venv/pyvenv.cfg:
	@$(PYTHON) -c 'import sys; sys.exit(None if sys.version_info >= (3, 11) else "wolfabm needs Python 3.11 or later. Name one with: make PYTHON=python3.12")'
	$(PYTHON) -m venv .venv

# pip would build with the newest of these, whatever the constraints say.
.venv/can-build: .venv/pyvenv.cfg tested-versions.txt
	$(PIP) setuptools Cython
	touch $@

.venv/installed: .venv/can-build $(BUILD_INPUTS)
	$(PIP) --no-build-isolation --editable .
	touch $@

.venv/tools-installed: .venv/can-build $(BUILD_INPUTS)
	$(PIP) --no-build-isolation --editable ".[test,lint,docs]"
	touch .venv/installed $@
