# `make install` and `make uninstall` take PREFIX and DESTDIR. `make deb` leaves a package in DEB_FOLDER.

PREFIX ?= /usr/local
DEB_FOLDER ?= $(BUILD)

.PHONY: install uninstall deb package

install: $(BUILD)/knockon
	@sh ci/install.sh install "$(DESTDIR)" "$(PREFIX)" $<

uninstall:
	@sh ci/install.sh uninstall "$(DESTDIR)" "$(PREFIX)"

deb:
	@sh ci/dependencies.sh build deb
	@$(MAKE) --no-print-directory -j$(JOBS) package

# Like `deb`, but installs nothing.
package: $(BUILD)/knockon
	@CC="$(CC)" sh ci/deb.sh $< "$(DEB_FOLDER)"
