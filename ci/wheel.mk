# `make wheel` leaves $(BUILD)/knockon-*.whl. `make test-wheel` installs it in several ways, and runs the solver's
# tests with the oldest and the newest Z3 that it accepts.

WHEEL_TOOLS := $(BUILD)/wheel/tools
UNAUDITED := $(BUILD)/wheel/unaudited

.PHONY: wheel wheel-contents test-wheel

wheel:
	@sh ci/dependencies.sh build venv
	@$(MAKE) -s -j$(JOBS) all $(WHEEL_TOOLS)/installed
	@rm -rf $(UNAUDITED) $(BUILD)/knockon-*.whl
	@WHEEL_MUST_STAND_ALONE=1 $(WHEEL_TOOLS)/bin/hatchling build --target wheel --directory $(UNAUDITED)
ifeq ($(shell uname),Linux)
	@PATH="$(abspath $(WHEEL_TOOLS))/bin:$$PATH" auditwheel repair --wheel-dir $(BUILD) $(UNAUDITED)/*.whl \
		2>$(UNAUDITED)/audit.log || { cat $(UNAUDITED)/audit.log; exit 1; }
else
	@cp $(UNAUDITED)/*.whl $(BUILD)
endif
	@echo Built $(BUILD)/knockon-*.whl

$(WHEEL_TOOLS)/installed: ci/wheel/requirements.txt
	$(install_python_tools)

# For ci/wheel/hook.py, which sets the two variables.
wheel-contents: $(BUILD)/checker/cli/main.o $(ARCHIVE)
	$(CC) $(CFLAGS) $(LDFLAGS) -o "$(WHEEL_STAGE)/knockon" $^ $(WHEEL_LIBRARIES) -pthread -ldl
	strip "$(WHEEL_STAGE)/knockon"
	sh ci/install.sh install "$(WHEEL_STAGE)" "" "$(WHEEL_STAGE)/knockon" >/dev/null

test-wheel: wheel
	@sh ci/dependencies.sh test
	@$(MAKE) -s -j$(JOBS) unit-test-programs $(BUILD)/wheel/installers/installed
	sh tests/wheel/run.sh $(PYTHON) $(BUILD)

$(BUILD)/wheel/installers/installed: tests/wheel/requirements.txt
	$(install_python_tools)
