# Every target installs what it needs first: system packages, then a virtual environment in .venv.
PYTHON ?= python3
# A compile line cannot carry a path with a space or the like. From such a folder, .venv is a link to the cache.
ifeq ($(shell pwd -P | grep '[^[:alnum:]/._+-]'),)
VENV := $(CURDIR)/.venv
else
VENV := $(or $(XDG_CACHE_HOME),$(HOME)/.cache)/frazil-coupler/venv-$(firstword $(shell pwd -P | cksum))
endif
BIN := $(VENV)/bin
# Fedora keeps Open MPI off the default path.
export PATH := $(BIN):$(PATH):/usr/lib64/openmpi/bin

# Open MPI 4 and 5 need leave to run as root and to start more ranks than there are cores.
export OMPI_ALLOW_RUN_AS_ROOT := 1
export OMPI_ALLOW_RUN_AS_ROOT_CONFIRM := 1
export OMPI_MCA_rmaps_base_oversubscribe := 1
export OMPI_MCA_mpi_yield_when_idle := 1
export PRTE_MCA_rmaps_default_mapping_policy := :oversubscribe
export PIP_DISABLE_PIP_VERSION_CHECK := 1

# A file's tests stay on one worker, since they share what its fixtures build. Many start ranks of their own.
PYTEST := $(BIN)/pytest --numprocesses auto --maxprocesses 4 --dist loadfile --no-loadscope-reorder
QUICK := tests/component tests/config tests/export tests/functions tests/netcdf tests/promises \
	tests/driver/test_check.py tests/growth/test_cells.py \
	tests/equilibrate/test_differences.py tests/equilibrate/test_refusals.py \
	tests/fortran/test_kernel.py tests/fortran/test_shim.py

.PHONY: demo check test test-mpi lint docs install wheel benchmark generate system clean

demo: install
	mpiexec -n 2 frazil-coupler run configs/ice_shelf.yaml --output output/ice_shelf --overwrite
	$(BIN)/frazil-coupler plot output/ice_shelf/history.nc -o output/ice_shelf/ice_shelf.png

check: lint
	$(PYTEST) -q -k "not numpy" $(QUICK)

test: .venv/compilers.stamp lint docs test-mpi
	$(PYTEST)

# Under `-m mpi4py`, a failure on one rank ends the others, which would otherwise wait for it.
test-mpi: install
	mpiexec --timeout 600 -n 4 python -m mpi4py -m pytest -q -x --color=no --with-mpi -p no:cacheprovider tests/mpi

benchmark: install
	$(BIN)/python -m benchmarks

lint: install
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports --no-logo
	$(BIN)/fortitude check

# Built afresh, since Sphinx checks the links of only those pages that it reads again.
docs: .venv/dev.stamp
	rm -rf build/docs build/doctrees
	$(BIN)/sphinx-build --quiet --fail-on-warning --conf-dir docs --doctree-dir build/doctrees . build/docs
	@echo "Open build/docs/index.html in a browser."

install: .venv/dev.stamp
	$(BIN)/pip install --quiet --no-deps --no-build-isolation --config-settings=build-dir=build/dev .

wheel: .venv/dev.stamp
	rm -rf build/bare-wheel
	$(BIN)/pip wheel --quiet --no-deps --no-build-isolation --wheel-dir build/bare-wheel .
	$(BIN)/auditwheel repair --wheel-dir dist build/bare-wheel/*.whl

generate: .venv/dev.stamp
	python -m fortran_shim.generator

system:
	@PYTHON=$(PYTHON) scripts/system-packages

.venv/dev.stamp: pyproject.toml | system
	$(PYTHON) -m venv $(VENV)
	@[ -d .venv ] || ln -sfn $(VENV) .venv
	$(BIN)/python -m scripts.requirements > .venv/requirements.txt
	$(BIN)/pip install --quiet --requirement .venv/requirements.txt
	@touch $@

.venv/compilers.stamp: scripts/system-packages | .venv/dev.stamp
	@scripts/system-packages compilers
	@command -v nvcc >/dev/null || $(BIN)/pip install --quiet "nvidia-cuda-nvcc>=13,<14" || echo "Going on without nvcc."
	@touch $@

clean:
	rm -rf .venv "$(VENV)" build dist output
