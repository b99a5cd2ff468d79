# Each target makes the virtual environment first if it has to.
PYTHON ?= $(if $(filter Windows_NT,$(OS)),python,python3)
BIN := .venv/$(if $(filter Windows_NT,$(OS)),Scripts,bin)
# Python does the work of touch and rm, which not every system has.
STAMP := $(PYTHON) -c "import pathlib, sys; [pathlib.Path(p).touch() for p in sys.argv[1:]]"
REMOVE := $(PYTHON) -c "import glob, shutil, sys; [shutil.rmtree(p) for a in sys.argv[1:] for p in glob.glob(a)]"

.PHONY: play test test-slow lint bench clean

play: .venv/has-product .venv/tried-cpsat
	$(BIN)/plyground

test: .venv/has-tools
	$(BIN)/python -m pytest -n auto --dist worksteal

test-slow: .venv/has-tools
	$(BIN)/python -m pytest -n auto -m slow

lint: .venv/has-tools
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/pyright
	$(BIN)/lint-imports

bench: .venv/has-tools
	$(BIN)/python benchmarks/run.py

clean:
	$(REMOVE) .venv build dist *.egg-info .pytest_cache .hypothesis .ruff_cache .import_linter_cache

.venv/pyvenv.cfg:
	$(PYTHON) -m venv .venv

.venv/has-product: pyproject.toml | .venv/pyvenv.cfg
	$(BIN)/python -m pip install --quiet --editable .
	@$(STAMP) $@

# OR-Tools solves large constraint puzzles far sooner, but has no build for some machines.
.venv/tried-cpsat: pyproject.toml | .venv/has-product
	$(BIN)/python -m pip install --quiet --only-binary :all: --editable ".[cpsat]" \
		|| echo "OR-Tools could not be installed, so constraint puzzles will use Plyground's own solvers."
	@$(STAMP) $@

.venv/has-tools: pyproject.toml | .venv/pyvenv.cfg
	$(BIN)/python -m pip install --quiet --editable ".[dev]"
	$(BIN)/python -m pip install --quiet --only-binary :all: --editable ".[peers]" \
		|| echo "The peers have no build for this machine; their tests will be skipped."
	@$(STAMP) $@ .venv/has-product
