# `make fuzz` runs each fuzzer for FUZZ_SECONDS. `make fuzz-seeded` replays tests/fuzz/inputs and then tries
# the same mutations every time. FUZZERS=name picks one. An input that fails is left in
# $(BUILD)/fuzz-O*; once it is fixed, keep it under tests/fuzz/inputs.

FUZZERS ?= $(patsubst tests/fuzz/fuzz_%.c,%,$(wildcard tests/fuzz/fuzz_*.c))
FUZZ_SECONDS ?= 300
FUZZ_RUNS ?= $(if $(KNOCKON_LONG),20000,1500)
# Optimising takes four times as long to compile, which only a long run wins back.
FUZZ_OPTIMISATION := $(if $(KNOCKON_LONG)$(filter fuzz,$(MAKECMDGOALS)),-O1,-O0)
FUZZ_BUILD := $(BUILD)/fuzz$(FUZZ_OPTIMISATION)
FUZZ_FLAGS := $(FUZZ_OPTIMISATION) -gline-tables-only \
	-fsanitize=fuzzer-no-link,address,undefined -fno-sanitize-recover=all

# $(1) is the folder for what the fuzzers grow, and $(2) says when they stop.
run_fuzzers = for name in $(FUZZERS); do \
	echo "fuzz $$name" && mkdir -p $(1)/$$name && \
	$(FUZZ_BUILD)/tests/fuzz/fuzz_$$name $(2) -max_len=2048 -timeout=60 -verbosity=0 -print_funcs=0 \
		-print_final_stats=1 -dict=tests/fuzz/tokens.dict -artifact_prefix=$(FUZZ_BUILD)/$$name- \
		$(1)/$$name tests/fuzz/inputs/$$name 2>$(FUZZ_BUILD)/$$name.log || \
		{ tail -n 60 $(FUZZ_BUILD)/$$name.log; exit 1; }; \
	grep number_of_executed_units $(FUZZ_BUILD)/$$name.log; done

.PHONY: fuzz fuzz-seeded fuzzers

fuzz: fuzzers
	@$(call run_fuzzers,$(FUZZ_BUILD)/grown,-max_total_time=$(FUZZ_SECONDS))

fuzz-seeded: fuzzers
	@rm -rf $(FUZZ_BUILD)/seeded
	@$(call run_fuzzers,$(FUZZ_BUILD)/seeded,-seed=1 -runs=$(FUZZ_RUNS) -reload=0 -use_cmp=0)

fuzzers:
	@sh ci/dependencies.sh build fuzz
	@$(MAKE) --no-print-directory -j$(JOBS) CC=clang BUILD=$(FUZZ_BUILD) CFLAGS='$(FUZZ_FLAGS)' \
		$(FUZZERS:%=$(FUZZ_BUILD)/tests/fuzz/fuzz_%)

$(BUILD)/tests/fuzz/fuzz_%: $(BUILD)/tests/fuzz/fuzz_%.o $(ARCHIVE)
	@$(CC) $(CFLAGS) -fsanitize=fuzzer $(LDFLAGS) -o $@ $^ $(LIBRARIES)
