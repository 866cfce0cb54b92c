# `make` builds build/knockon and installs nothing. `make demo`, `make test` and the other checks first
# install the packages that they lack.

BUILD ?= build
CFLAGS ?= -O2 -g
WERROR ?=
PKG_CONFIG ?= pkg-config

PACKAGES := yaml-0.1 libpcre2-8 jansson
PACKAGE_FLAGS := $(patsubst -I%,-isystem %,$(shell $(PKG_CONFIG) --cflags $(PACKAGES) z3 libgvc 2>/dev/null))
LANGUAGE_FLAGS := -std=c11 -D_GNU_SOURCE -pthread -Ichecker -I.
PROJECT_FLAGS := $(LANGUAGE_FLAGS) $(PACKAGE_FLAGS)
WARNINGS := -Wall -Wextra -Wshadow -Wconversion -Wstrict-prototypes -Wmissing-prototypes -Wvla $(WERROR)
LIBRARIES := $(shell $(PKG_CONFIG) --libs $(PACKAGES) 2>/dev/null) -pthread -ldl

SOURCES := $(filter-out checker/cli/main.c,$(wildcard checker/*/*.c checker/*/*/*.c reporters/*.c reporters/*/*.c))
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
	@$(AR) qcs $@ $^

$(BUILD)/%.o: %.c | $(BUILD)/dependencies-found
	@mkdir -p $(@D)
	@echo "CC $<"
	@$(CC) $(PROJECT_FLAGS) $(WARNINGS) $(CPPFLAGS) $(CFLAGS) -MMD -MP -c -o $@ $<

# Z3 and Graphviz are not linked. They are opened on first use, and looked for where they are now.
library_folder = $(shell $(PKG_CONFIG) --variable=libdir $(1) 2>/dev/null)
$(BUILD)/checker/support/library.o: PROJECT_FLAGS += \
	-DZ3_FOLDER='"$(call library_folder,z3)"' -DGRAPHVIZ_FOLDER='"$(call library_folder,libgvc)"'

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

# The recipe for FOLDER/installed: a virtual environment with the packages that its first prerequisite lists.
define install_python_tools
$(PYTHON) -m venv $(@D)
$(@D)/bin/pip install --quiet --requirement $<
@touch $@
endef

include $(wildcard ci/*.mk tests/*.mk)
# Only the source folders: a tool that is installed under $(BUILD) may have a folder such as etc/profile.d.
-include $(wildcard $(foreach part,checker reporters tests ci,$(addprefix $(BUILD)/$(part)/,*.d */*.d */*/*.d)))
