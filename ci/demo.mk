# `make demo` installs what it lacks, builds, and completes a change in a scratch copy of fixtures/shop.

.PHONY: demo

demo:
	@sh ci/dependencies.sh build
	@$(MAKE) --no-print-directory -j$(JOBS) all
	@sh ci/demo.sh $(BUILD)/knockon
