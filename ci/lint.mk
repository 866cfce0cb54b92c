# `make lint` checks formatting, and runs the linters and type checkers on source and tests.
# `make analyze` runs clang's static analyzer, which takes twenty times as long as clang-tidy's other checks.

C_FILES := $(wildcard checker/*/*.[ch] checker/*/*/*.[ch] reporters/*.[ch] reporters/*/*.[ch] tests/*/*.[ch] ci/*.c)
SHELL_FILES := $(wildcard .ci/run ci/*.sh ci/*/*.sh ci/completions/*.bash tests/*/*.sh)
TOOLS := $(BUILD)/tools
# $(1) is added to the checks of .clang-tidy.
clang_tidy = printf '%s\n' $(filter %.c,$(C_FILES)) | \
	xargs -P $(JOBS) -I {} clang-tidy --quiet --checks='$(1)' {} -- $(PROJECT_FLAGS)

.PHONY: lint lint-c lint-scripts analyze format

lint:
	@sh ci/dependencies.sh build test lint
	@$(MAKE) --no-print-directory lint-scripts lint-c

lint-c:
	clang-format --dry-run --Werror $(C_FILES)
	@echo clang-tidy
	@$(call clang_tidy,-clang-analyzer-*)

analyze:
	@sh ci/dependencies.sh build test lint
	@$(call clang_tidy,)

lint-scripts: $(TOOLS)/installed
	shellcheck $(SHELL_FILES)
	$(TOOLS)/bin/ruff check --no-cache .
	$(TOOLS)/bin/ruff format --no-cache --check .
	$(TOOLS)/bin/mypy --cache-dir $(BUILD)/mypy

$(TOOLS)/installed: ci/requirements.txt
	$(install_python_tools)

format: $(TOOLS)/installed
	clang-format -i $(C_FILES)
	$(TOOLS)/bin/ruff format --no-cache .
