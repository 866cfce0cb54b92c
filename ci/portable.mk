# `make portable` compiles every source file for macOS and for musl, with Zig's C compiler and its copies of
# those systems' headers. It links nothing and runs nothing.

PORTABLE := $(BUILD)/portable
PORTABLE_TARGETS := aarch64-macos x86_64-linux-musl
PORTABLE_SOURCES := checker/cli/main.c $(SOURCES)
ZIG = ZIG_GLOBAL_CACHE_DIR=$(PORTABLE)/cache ZIG_LOCAL_CACHE_DIR=$(PORTABLE)/cache $(PORTABLE)/tools/bin/python-zig

.PHONY: portable portable-objects

portable:
	@sh ci/dependencies.sh build venv
	@$(MAKE) --no-print-directory -j$(JOBS) portable-objects
	@echo 'Compiled $(words $(PORTABLE_SOURCES)) files for each of: $(PORTABLE_TARGETS).'

portable-objects: $(foreach target,$(PORTABLE_TARGETS),$(PORTABLE_SOURCES:%.c=$(PORTABLE)/$(target)/%.o))

$(PORTABLE)/tools/installed: ci/portable-requirements.txt
	$(install_python_tools)

# Only the libraries' own headers. With all of /usr/include, one that only glibc has would be found.
header_folder = $(shell $(PKG_CONFIG) --variable=includedir $(1))
$(PORTABLE)/include/gathered: ci/portable.mk
	@mkdir -p $(@D)
	@ln -sf $(call header_folder,yaml-0.1)/yaml.h $(call header_folder,libpcre2-8)/pcre2.h \
		$(call header_folder,jansson)/jansson*.h $(call header_folder,z3)/z3*.h \
		$(call header_folder,libgvc)/*.h $(@D)
	@touch $@

define portable_rule
$(PORTABLE)/$(1)/%.o: %.c $(wildcard checker/*/*.h checker/*/*/*.h reporters/*.h reporters/*/*.h) \
		$(PORTABLE)/tools/installed $(PORTABLE)/include/gathered
	@mkdir -p $$(@D)
	@$$(ZIG) cc -target $(1) $$(LANGUAGE_FLAGS) -isystem $(PORTABLE)/include -Wall -Werror -O0 -g0 \
		-fno-sanitize=undefined -c -o $$@ $$<
endef
$(foreach target,$(PORTABLE_TARGETS),$(eval $(call portable_rule,$(target))))
