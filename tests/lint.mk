# A clean file leaves a stamp, so a second `make lint` reads only what has changed.

C_SOURCES := $(call sources,core api server tests,*.c)
C_FILES := $(C_SOURCES) $(call sources,core api server tests,*.h)
SHELL_FILES := .ci/run config/install-packages $(call sources,config examples server tests docker,*.sh)

.PHONY: lint lint-format lint-tidy lint-python lint-shell format
lint: lint-format lint-tidy lint-python lint-shell

format:
	clang-format -i $(C_FILES)

lint-format:
	@clang-format --dry-run --Werror $(C_FILES)

lint-tidy: $(C_SOURCES:%=build/tidy/%.clean)

# The analyzer's default depth costs minutes over the tree; this one keeps CI inside its time.
TIDY_FLAGS := $(LANGUAGE) -fno-caret-diagnostics -Xclang -analyzer-config -Xclang max-nodes=20000
build/tidy/%.clean: % .clang-tidy
	@clang-tidy --quiet $< -- $(TIDY_FLAGS)
	@mkdir -p $(@D) && touch $@

lint-python:
	$(PYTHON) -m flake8 --config tests/setup.cfg tests examples
	$(PYTHON) -m mypy --config-file tests/setup.cfg examples

lint-shell:
	shellcheck -x $(wildcard $(SHELL_FILES))
