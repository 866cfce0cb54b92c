# `make vsix` leaves $(BUILD)/knockon.vsix, the extension for VS Code. Nothing else needs Node.

VSCE := @vscode/vsce@3.6.0

.PHONY: vsix

vsix: $(BUILD)/knockon.vsix

$(BUILD)/knockon.vsix: $(wildcard editors/vscode/*.*)
	@command -v npm >/dev/null || { echo 'The extension needs Node 20 or later, with npm.' >&2; exit 1; }
	@rm -rf $(BUILD)/vscode && mkdir -p $(BUILD)/vscode && cp $^ $(BUILD)/vscode
	@cd $(BUILD)/vscode && npm ci --ignore-scripts --no-audit --no-fund --loglevel=error && \
		npm exec --yes --ignore-scripts --loglevel=error -- $(VSCE) package \
			--skip-license --allow-missing-repository --out ../knockon.vsix >package.log
	@echo Built $@
