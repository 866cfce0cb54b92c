# `make test` installs what it lacks and runs every test. `make run-tests` installs nothing.
# ONLY takes the arguments of tests/e2e/run.py. `make test-long` has what is too slow for each change.

# The distribution's Python, which has the packages that ci/dependencies.sh installs.
PYTHON ?= $(firstword $(wildcard /usr/bin/python3) python3)
JOBS ?= $(shell nproc 2>/dev/null || getconf _NPROCESSORS_ONLN)
UNIT_TESTS := $(patsubst %.c,$(BUILD)/%,$(wildcard tests/unit/test_*.c))
TEST_HELPERS := $(patsubst %.c,$(BUILD)/%.o,$(filter-out tests/unit/test_%,$(wildcard tests/unit/*.c)))
SANITIZERS := -fsanitize=address,undefined -fno-sanitize-recover=all
# The sanitizers guess the size of a loaded library's thread-local storage, such as Z3's, and now and then die of it.
NO_TLS_GUESS := intercept_tls_get_addr=0
# These mostly run scripts and other programs, or repeat the cases. Only `make test-long` sanitizes them.
UNSANITIZED := $(if $(KNOCKON_LONG),,-test_catalogue -test_gates -PreCommitProgram -test_advice \
	-test_rename_back -test_set_restates -test_unrelated -test_overlay_oracle)

.PHONY: test run-tests unit-test-programs unit-tests end-to-end-tests test-sanitized test-threads test-long

test:
	@sh ci/dependencies.sh build test
	@sh ci/dependencies.sh oracles || echo 'The tests that compare with kustomize or helm will be skipped.'
	@$(MAKE) --no-print-directory -j$(JOBS) all $(UNIT_TESTS)
	@$(MAKE) --no-print-directory run-tests

unit-test-programs: $(UNIT_TESTS)

run-tests: unit-tests end-to-end-tests

unit-tests: $(UNIT_TESTS)
	@printf '%s\n' $(UNIT_TESTS) | xargs -n 1 -P $(JOBS) sh -c \
		'if "$$0" >"$$0.log" 2>&1; then echo "$${0##*/}: $$(tail -n 1 "$$0.log")"; else cat "$$0.log"; exit 1; fi'

end-to-end-tests: all
	PATH="$$PATH:$(CURDIR)/build/oracles/bin" KNOCKON=$(BUILD)/knockon $(PYTHON) -B tests/e2e/run.py $(ONLY)

$(BUILD)/tests/unit/test_%: $(BUILD)/tests/unit/test_%.o $(TEST_HELPERS) $(ARCHIVE)
	@$(CC) $(CFLAGS) $(LDFLAGS) -o $@ $^ $(LIBRARIES) $(shell $(PKG_CONFIG) --libs cmocka 2>/dev/null)

test-sanitized:
	ASAN_OPTIONS=$(NO_TLS_GUESS) KNOCKON_SANITIZED=1 \
		$(MAKE) --no-print-directory BUILD=$(BUILD)/sanitized CFLAGS='-O1 -g1 $(SANITIZERS)' \
		ONLY='$(ONLY) $(UNSANITIZED)' test

# Only the tests that start several threads.
test-threads:
	$(MAKE) --no-print-directory -j$(JOBS) BUILD=$(BUILD)/threads CFLAGS='-Og -g1 -fsanitize=thread' all
	TSAN_OPTIONS=$(NO_TLS_GUESS) KNOCKON_SANITIZED=1 KNOCKON=$(BUILD)/threads/knockon \
		setarch -R $(PYTHON) -B tests/e2e/run.py test_jobs HalfTyped test_a_cancelled_request

# More seeds for each random test, every test under the sanitizers, and clang's static analyzer.
test-long:
	KNOCKON_LONG=1 $(MAKE) --no-print-directory test
	KNOCKON_LONG=1 $(MAKE) --no-print-directory test-sanitized
	KNOCKON_LONG=1 $(MAKE) --no-print-directory fuzz-seeded
	$(MAKE) --no-print-directory analyze
