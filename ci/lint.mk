# `make lint` checks formatting, and runs the linters and type checkers on source and tests.

C_FILES := $(wildcard checker/*/*.[ch] checker/*/*/*.[ch] reporters/*.[ch] reporters/*/*.[ch] tests/*/*.[ch] ci/*.c)
SHELL_FILES := $(wildcard .ci/run ci/*.sh ci/*/*.sh ci/completions/*.bash tests/*/*.sh)
TOOLS := $(BUILD)/tools

.PHONY: lint lint-c lint-scripts format

lint:
	@sh ci/dependencies.sh build test lint
	@$(MAKE) --no-print-directory lint-scripts lint-c

lint-c:
	clang-format --dry-run --Werror $(C_FILES)
	@echo clang-tidy
	@printf '%s\n' $(filter %.c,$(C_FILES)) | xargs -P $(JOBS) -I {} clang-tidy --quiet {} -- $(PROJECT_FLAGS)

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
