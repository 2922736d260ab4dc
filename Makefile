PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin

.PHONY: build demo test test-checked test-browser test-least test-install test-windows test-windows-short test-arm lint check check-timed bench wheels clean

demo: build
	$(BIN)/costcolor solve examples/transfers.csv --costs examples/tariff.csv

test: build $(VENV)/.dev
	$(BIN)/pytest -n auto

# The same tests on kernels with Cython's bounds checks on, built beside the usual ones.
test-checked: build $(VENV)/.dev
	COSTCOLOR_CHECKED=1 $(BIN)/python setup.py --quiet build --build-lib build/checked/lib
	PYTHONPATH=$(CURDIR)/build/checked/lib COSTCOLOR_CHECKED=1 $(BIN)/pytest -n auto

test-browser: build $(VENV)/.dev $(VENV)/.browser
	bash .ci/programs chromium=chromium
	COSTCOLOR_NEEDS_BROWSER=1 $(BIN)/pytest tests/output/test_page.py

test-least: build
	bash .ci/least-versions $(PYTHON)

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
	$(BIN)/python ../shared/check-typed

check-timed: build $(VENV)/.dev
	$(BIN)/python ../shared/check narrow
	$(BIN)/python ../shared/check general
	$(BIN)/python ../shared/check-rules
	$(BIN)/python ../shared/check-timetables

WITH_TOOLS := PATH="$(abspath $(BIN)):$$PATH" bash
PYTHONS ?= 3.11 3.12 3.13
wheels: build $(VENV)/.wheels
	$(WITH_TOOLS) .ci/wheels native win_amd64 aarch64
	# The variable lets pyenv, if it is in use, find a version that is not its current one.
	for version in $(PYTHONS); do \
	    PYENV_VERSION=$$version bash .ci/try-package python$$version $$(ls -t $(CURDIR)/dist/*x86_64.whl | head -1) || exit; \
	done

WINDOWS_TESTS ?= tests
test-windows: build $(VENV)/.wheels
	$(WITH_TOOLS) .ci/wheels win_amd64
	COSTCOLOR_SEEDS=10 $(WITH_TOOLS) .ci/test-elsewhere win_amd64 $(WINDOWS_TESTS)

test-windows-short:
	$(MAKE) test-windows WINDOWS_TESTS="tests/test_platforms.py tests/release tests/output/test_handouts.py tests/solvers/test_outside.py"

ARM_TESTS ?= tests/test_platforms.py tests/release tests/test_docs.py tests/solvers
test-arm: build $(VENV)/.wheels
	$(WITH_TOOLS) .ci/wheels aarch64
	COSTCOLOR_SEEDS=4 $(WITH_TOOLS) .ci/test-elsewhere aarch64 $(ARM_TESTS)

bench: build $(VENV)/.dev $(VENV)/.bench
	$(BIN)/python -m benchmarks $(ARGS)

build: $(VENV)/.installed
	rm -f src/costcolor/_solvers/*/*.cpython-*.so # a build for one Python would hide ours
	$(BIN)/python setup.py --quiet build_ext --inplace
	$(BIN)/python -m compileall -q src

$(VENV)/.installed: pyproject.toml
	$(PYTHON) -m venv $(VENV)
	$(BIN)/python -m pip install --quiet "pip>=25.1"
	$(BIN)/pip install --quiet --group build
	$(BIN)/pip install --quiet --no-build-isolation --editable .
	touch $@

$(VENV)/.dev $(VENV)/.bench $(VENV)/.browser $(VENV)/.wheels: $(VENV)/.%: $(VENV)/.installed
	$(BIN)/pip install --quiet --group $*
	touch $@

clean:
	rm -rf build dist src/*.egg-info src/costcolor/_solvers/*/*.so
