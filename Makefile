# Every target sets up what it needs in .venv. Choose the interpreter with: make test PYTHON=python3.13
PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin

.PHONY: report test lint wheel study bench trials clean

report: $(VENV)/.has-core
	$(BIN)/exactpolya report --out out/report

test: $(VENV)/.has-test
	$(BIN)/pytest -q -n auto --maxprocesses 4 --dist worksteal

lint: $(VENV)/.has-test $(VENV)/.has-lint
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

wheel: $(VENV)/.has-lint
	rm -rf dist
	$(BIN)/python -m build --wheel --outdir dist

study: $(VENV)/.has-core
	$(BIN)/exactpolya stability --out out/study

bench: $(VENV)/.has-bench
	$(BIN)/python -m benchmarks

trials: $(VENV)/.has-core
	$(BIN)/python -m benchmarks.trials

clean:
	rm -rf $(VENV) dist out

$(BIN)/python:
	$(PYTHON) -m venv $(VENV)

$(VENV)/.has-core: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install -q -e .
	touch $@

$(VENV)/.has-%: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install -q -e '.[$*]'
	touch $@
