PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin

.PHONY: build demo test test-checked test-install lint bench clean

demo: build
	$(BIN)/costcolor solve examples/transfers.csv --costs examples/tariff.csv

test: build $(VENV)/.dev
	$(BIN)/pytest

# The same tests on kernels with Cython's bounds checks on, built beside the usual ones.
test-checked: build $(VENV)/.dev
	COSTCOLOR_CHECKED=1 $(BIN)/python setup.py --quiet build --build-lib build/checked/lib
	PYTHONPATH=$(CURDIR)/build/checked/lib COSTCOLOR_CHECKED=1 $(BIN)/pytest

WAYS ?= wheel
test-install: $(VENV)/.dev
	bash .ci/install-check $(BIN)/python $(WAYS)

lint: $(VENV)/.dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports --no-cache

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

$(VENV)/.dev $(VENV)/.bench: $(VENV)/.%: $(VENV)/.installed
	$(BIN)/pip install --quiet --group $*
	touch $@

clean:
	rm -rf build dist src/*.egg-info src/costcolor/_solvers/*/*.so
