PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin

.PHONY: build demo test test-checked test-install lint check check-timed bench wheels clean

demo: build
	$(BIN)/costcolor solve examples/transfers.csv --costs examples/tariff.csv

test: build $(VENV)/.dev
	$(BIN)/pytest -n auto

# The same tests on kernels with Cython's bounds checks on, built beside the usual ones.
test-checked: build $(VENV)/.dev
	COSTCOLOR_CHECKED=1 $(BIN)/python setup.py --quiet build --build-lib build/checked/lib
	PYTHONPATH=$(CURDIR)/build/checked/lib COSTCOLOR_CHECKED=1 $(BIN)/pytest -n auto

WAYS ?= wheel
test-install: $(VENV)/.dev
	bash .ci/install-check $(BIN)/python $(WAYS)

lint: $(VENV)/.dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports --no-cache

# Against the reference values in ../shared. The second depends on time limits, and takes long.
check: build $(VENV)/.dev
	$(BIN)/python ../shared/check cactus
	$(BIN)/python ../shared/check-files

check-timed: build $(VENV)/.dev
	$(BIN)/python ../shared/check narrow
	$(BIN)/python ../shared/check general
	$(BIN)/python ../shared/check-rules

PYTHONS ?= 3.11 3.12 3.13
wheels: $(VENV)/.wheels
	PATH="$$PATH:$(abspath $(BIN))" bash .ci/wheels $(PYTHONS)

bench: build $(VENV)/.dev $(VENV)/.bench
	$(BIN)/python -m benchmarks $(ARGS)

build: $(VENV)/.installed
	$(BIN)/python setup.py --quiet build_ext --inplace
	$(BIN)/python -m compileall -q src

$(VENV)/.installed: pyproject.toml
	$(PYTHON) -m venv $(VENV)
	$(BIN)/python -m pip install --quiet "pip>=25.1"
	$(BIN)/pip install --quiet --group build
	$(BIN)/pip install --quiet --no-build-isolation --editable .
	touch $@

$(VENV)/.dev $(VENV)/.bench $(VENV)/.wheels: $(VENV)/.%: $(VENV)/.installed
	$(BIN)/pip install --quiet --group $*
	touch $@

clean:
	rm -rf build dist src/*.egg-info src/costcolor/_solvers/*/*.so
