# `make bench` prints the figures of docs/performance.md. BENCH may name parts: evaluation, speed, growth, public,
# editor. The last two need CLONES, a folder with clones as OWNER/NAME.

BENCH_PROGRAMS := $(BUILD)/tests/bench/evaluation $(BUILD)/tests/bench/scan

.PHONY: bench bench-programs

bench:
	@sh ci/dependencies.sh build bench
	@$(MAKE) --no-print-directory -j$(JOBS) all bench-programs
	$(PYTHON) -B tests/bench/bench.py $(BUILD) $(BENCH:%=--part %) \
		$(if $(CLONES),--clones "$(CLONES)")

bench-programs: $(BENCH_PROGRAMS)

$(BUILD)/tests/bench/evaluation: $(BUILD)/tests/bench/evaluation.o $(BUILD)/tests/unit/workbench.o $(ARCHIVE)
	@$(CC) $(CFLAGS) $(LDFLAGS) -o $@ $^ $(LIBRARIES)

$(BUILD)/tests/bench/scan: $(BUILD)/tests/bench/scan.o
	@$(CC) $(CFLAGS) $(LDFLAGS) -o $@ $^ $(shell $(PKG_CONFIG) --libs yaml-0.1 2>/dev/null)
