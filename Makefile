PYTHON ?= python3
BIN := .venv/bin
READY := .venv/ready

.PHONY: book test lab lint

book: $(READY)
	$(BIN)/wecsat build

test: $(READY)
	$(BIN)/pytest

lab: $(READY)
	$(BIN)/wecsat lab

lint: $(READY)
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

$(READY): requirements.txt pyproject.toml
	$(PYTHON) -m venv .venv
	$(BIN)/python -m pip install --quiet --requirement requirements.txt
	$(BIN)/python -m pip install --quiet --no-deps --no-build-isolation --editable .
	touch $@
