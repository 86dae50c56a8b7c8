# Every target installs what it needs first: system packages, then a virtual environment in .venv.
PYTHON ?= python3
BIN := $(CURDIR)/.venv/bin
# Fedora keeps Open MPI off the default path.
export PATH := $(BIN):$(PATH):/usr/lib64/openmpi/bin

# Open MPI 4 and 5 need leave to run as root and to start more ranks than there are cores.
export OMPI_ALLOW_RUN_AS_ROOT := 1
export OMPI_ALLOW_RUN_AS_ROOT_CONFIRM := 1
export OMPI_MCA_rmaps_base_oversubscribe := 1
export PRTE_MCA_rmaps_default_mapping_policy := :oversubscribe

.PHONY: test lint install system clean

test: lint
	$(BIN)/pytest

lint: install
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports
	$(BIN)/fortitude check

install: .venv/dev.stamp
	$(BIN)/pip install --quiet --no-deps --no-build-isolation --config-settings=build-dir=build/dev .

system:
	@PYTHON=$(PYTHON) scripts/system-packages

.venv/dev.stamp: pyproject.toml | system
	$(PYTHON) -m venv .venv
	$(BIN)/pip install --quiet ".[dev,veros,yac]"
	@touch $@

clean:
	rm -rf .venv build output
