# Choose the interpreter with, say, `make book PYTHON=python3.12`.
export PYTHON
export OPENBLAS_NUM_THREADS := 1
BIN := .venv/bin
OLDEST := _build/oldest
PYODIDE := _build/pyodide/pyodide-lock.json
PARALLEL := --numprocesses=auto --maxprocesses=4 --dist=loadgroup

.PHONY: book serve test test-site test-oldest lab lint environment environment-oldest

book: environment
	$(BIN)/wecsat build

serve: environment
	$(BIN)/wecsat serve

test: environment
	$(BIN)/pytest $(PARALLEL) -m "not site"

test-site: environment $(PYODIDE)
	$(BIN)/pytest $(PARALLEL) -m site

$(PYODIDE): tools/fetch_pyodide.py tools/fetch_pyodide.sha256 wecsat/publishing/pyodide.py | environment
	$(BIN)/python tools/fetch_pyodide.py $(@D)

# The warning comes from within matplotlib 3.9.
test-oldest: environment-oldest
	$(OLDEST)/bin/pytest $(PARALLEL) --ignore=tests/publishing --ignore=tests/explorers/test_explorers.py \
		-o python_files='test_*.py every_chapter.py' \
		-W ignore::pyparsing.warnings.PyparsingDeprecationWarning

lab: environment
	$(BIN)/wecsat lab

lint: environment
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

environment:
	@sh tools/environment.sh .venv requirements.txt

# numpy 2.0 has no wheels for any Python after 3.12.
environment-oldest:
	@sh tools/environment.sh $(OLDEST) requirements-oldest.txt 3.12
