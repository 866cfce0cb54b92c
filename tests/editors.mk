# `make test-editors` drives the language server with a real Neovim, the first on PATH, and with pytest-lsp.

.PHONY: test-editors

test-editors:
	@sh ci/dependencies.sh build venv editors
	@$(MAKE) -s -j$(JOBS) all $(BUILD)/editors/installed
	PYTHONPATH=tests/e2e KNOCKON=$(BUILD)/knockon $(BUILD)/editors/bin/python -B -m pytest -q -p no:cacheprovider \
		-o asyncio_default_fixture_loop_scope=function tests/editors

$(BUILD)/editors/installed: tests/editors/requirements.txt
	$(install_python_tools)
