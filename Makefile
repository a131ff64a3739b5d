PYTHON ?= python3
MUTANTS ?= 1000
BIN := .venv/bin

.PHONY: reports test deep lint bench

reports: .venv/ready  ## A PDF for each problem in derivations/, and an audit of their printed answers
	$(BIN)/tubesym report derivations -o reports/
	$(BIN)/tubesym verify derivations -o reports/audit.pdf

test: .venv/ready-test
	$(BIN)/pytest -n auto --dist worksteal

deep: .venv/ready-test  ## The property tests and the fuzzers at length, on fresh random inputs; then planted faults
	HYPOTHESIS_PROFILE=deep $(BIN)/pytest -n auto --hypothesis-show-statistics tests/solver/test_properties.py tests/reader/test_fuzz.py tests/reader/test_laws.py
	$(BIN)/python benchmarks/mutations.py --count $(MUTANTS)

lint: .venv/ready-lint
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

bench: .venv/ready-test
	$(BIN)/python benchmarks/speed.py
	$(BIN)/python benchmarks/live_page.py
	$(BIN)/python benchmarks/site_in_browser.py
	$(BIN)/python benchmarks/diagnoses.py
	$(BIN)/python benchmarks/simulated_class.py

.venv/ready: pyproject.toml
	$(PYTHON) -m venv .venv
	$(BIN)/python -m pip install --quiet --editable .
	touch $@

.venv/ready-%: .venv/ready
	$(BIN)/python -m pip install --quiet --editable ".[$*]"
	touch $@
