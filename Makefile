PYTHON ?= python3
BIN := .venv/bin
READY := .venv/.ready

.PHONY: run test lint check-wheel setup

# For example: make run ARGS="--preset paper-c2 --exit-when-done"
run: $(READY)
	$(BIN)/streamgen serve --family-if-new all $(ARGS)

# The tests start hundreds of processes. Where Python may not write bytecode, each would compile anew.
# Many of them wait for those, so three at a time keep two cores busy.
test: $(READY)
	$(BIN)/python -m compileall -q streamgen stages store
	$(BIN)/pytest -n 3 --dist worksteal $(ARGS)

lint: $(READY)
	$(BIN)/ruff check
	$(BIN)/ruff format --check
	$(BIN)/mypy
	$(BIN)/lint-imports --no-cache

# `build` makes the sdist, and the wheel from that, so a file missing from either shows.
check-wheel: $(READY)
	rm -rf dist
	$(BIN)/python -m build --quiet
	PYTHON="$(CURDIR)/$(BIN)/python" .ci/check-install "$(CURDIR)"/dist/*.whl

setup: $(READY)

$(READY): pyproject.toml constraints.txt $(shell find streamgen store -name '*.pyx' -o -name '*.pxi' -o -name '*.h')
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "Python 3.11 or later is needed: try make PYTHON=python3.11")'
	test -x $(BIN)/pip || $(PYTHON) -m venv .venv
	$(BIN)/pip install --quiet --disable-pip-version-check -c constraints.txt -e '.[dev]'
	touch $@
