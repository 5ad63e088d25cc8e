PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin
# Both would otherwise be done by the first run, or by every worker of the tests at once.
COMPILE := $(BIN)/python -m compileall -q assessment reliability && $(BIN)/python -m assessment.phases.planes

.PHONY: catalogue demo docs test pytest lint peers install-check lowest-check

demo: $(VENV)/.product
	$(BIN)/fiable demo --out demo-report

# mypy is slow on a cold start, so it and the manual run beside the tests.
test: $(VENV)/.test
	$(MAKE) -j2 pytest lint docs

pytest: $(VENV)/.test
	OPENBLAS_NUM_THREADS=1 $(BIN)/pytest -q -n auto --maxprocesses 8

lint: $(VENV)/.test
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

# A warning, such as a broken link or a page that is in no menu, fails the build.
docs: $(VENV)/.docs
	$(BIN)/sphinx-build -q --fail-on-warning --fresh-env -c docs -d build/doctrees . build/manual
	@echo "The manual is in build/manual/index.html"

catalogue: $(VENV)/.product
	$(BIN)/python -m assessment.core.extraction

peers: $(VENV)/.test
	$(BIN)/python -m pip install -q -e ".[peers]"

$(BIN)/python:
	$(PYTHON) -m venv $(VENV)

$(VENV)/.product: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install -q -e .
	$(COMPILE)
	touch $@

$(VENV)/.docs: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install -q -e ".[docs]"
	touch $@

$(VENV)/.test: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install -q -e ".[test]"
	$(COMPILE)
	touch $@ $(VENV)/.product $(VENV)/.docs

# The tests, with each declared dependency at its lowest version and the others at their newest.
lowest-check:
	set -e; work=$$(mktemp -d); trap 'rm -rf "$$work"' EXIT; \
	$(PYTHON) -m venv "$$work/uv"; "$$work/uv/bin/pip" install -q uv; $(PYTHON) -m venv "$$work/lowest"; \
	"$$work/uv/bin/uv" pip install -q --python "$$work/lowest" --resolution lowest-direct -e ".[test]"; \
	OPENBLAS_NUM_THREADS=1 "$$work/lowest/bin/pytest" -q $(TESTS)

# As a user installs it: outside the checkout, from a wheel, an sdist and the last commit's git URL.
install-check:
	set -e; work=$$(mktemp -d); trap 'rm -rf "$$work"' EXIT; cd "$$work"; \
	$(PYTHON) -m venv builder; builder/bin/pip install -q build; \
	builder/bin/python -m build --outdir dist "$(CURDIR)" > /dev/null; \
	$(PYTHON) -m venv user; \
	for source in dist/*.whl dist/*.tar.gz "git+file://$(CURDIR)"; do \
		user/bin/pip install -q --no-compile "$$source"; \
		user/bin/fiable demo --docx --tables > /dev/null; test -s demo-report/report.html; \
		rm -r demo-report; user/bin/pip uninstall -q -y fiable; echo "fiable demo runs from $$source"; \
	done
