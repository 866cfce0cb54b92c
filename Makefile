# `make` builds build/knockon and installs nothing. `make demo`, `make test` and the other checks first
# install the packages that they lack.

BUILD ?= build
CFLAGS ?= -O2 -g
WERROR ?=
PKG_CONFIG ?= pkg-config

# Z3 and Graphviz are opened on first use, under the names that the linker would have recorded.
soname = $(shell objdump -p "$$($(CC) $(shell $(PKG_CONFIG) --libs-only-L $(1) 2>/dev/null | sed 's/-L/-B/g') \
	-print-file-name=lib$(2).so 2>/dev/null)" 2>/dev/null | sed -n 's/ *SONAME *//p')
PACKAGES := yaml-0.1 libpcre2-8 jansson
PACKAGE_FLAGS := $(patsubst -I%,-isystem %,$(shell $(PKG_CONFIG) --cflags $(PACKAGES) z3 libgvc 2>/dev/null))
PROJECT_FLAGS := -std=c11 -D_GNU_SOURCE -pthread -Ichecker -I. $(PACKAGE_FLAGS) \
	-DZ3_SONAME='"$(call soname,z3,z3)"' -DGVC_SONAME='"$(call soname,libgvc,gvc)"' \
	-DCGRAPH_SONAME='"$(call soname,libcgraph,cgraph)"'
WARNINGS := -Wall -Wextra -Wshadow -Wconversion -Wstrict-prototypes -Wmissing-prototypes -Wvla $(WERROR)
LIBRARIES := $(shell $(PKG_CONFIG) --libs $(PACKAGES) 2>/dev/null) -pthread -ldl

SOURCES := $(filter-out checker/cli/main.c,$(wildcard checker/*/*.c reporters/*.c reporters/*/*.c))
PACKS := $(sort $(wildcard rules/*.yaml rules/*/*.yaml))
OBJECTS := $(SOURCES:%.c=$(BUILD)/%.o) $(BUILD)/packs.o
ARCHIVE := $(BUILD)/libknockon.a

.PHONY: all clean
.DELETE_ON_ERROR:
.SECONDARY:

all: $(BUILD)/knockon

$(BUILD)/knockon: $(BUILD)/checker/cli/main.o $(ARCHIVE)
	$(CC) $(CFLAGS) $(LDFLAGS) -o $@ $^ $(LIBRARIES)

$(ARCHIVE): $(OBJECTS)
	@rm -f $@
	@$(AR) rcs $@ $^

$(BUILD)/%.o: %.c | $(BUILD)/dependencies-found
	@mkdir -p $(@D)
	@echo "CC $<"
	@$(CC) $(PROJECT_FLAGS) $(WARNINGS) $(CPPFLAGS) $(CFLAGS) -MMD -MP -c -o $@ $<

$(BUILD)/packs.c: ci/embed-packs.sh $(PACKS) rules $(wildcard rules/*/)
	@mkdir -p $(@D)
	@sh ci/embed-packs.sh $(PACKS) >$@

$(BUILD)/packs.o: $(BUILD)/packs.c
	@$(CC) $(PROJECT_FLAGS) $(CFLAGS) -c -o $@ $<

$(BUILD)/dependencies-found:
	@sh ci/dependencies.sh --check build
	@mkdir -p $(@D) && touch $@

clean:
	rm -rf $(BUILD)

include $(wildcard ci/*.mk tests/*.mk)
-include $(wildcard $(BUILD)/*/*.d $(BUILD)/*/*/*.d)
