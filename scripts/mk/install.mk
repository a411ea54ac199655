# SPDX-License-Identifier: GPL-2.0-only
# make install, uninstall and deb. With DESTDIR, install only lays the files out there.

PREFIX ?= /usr/local
DEB_DIR ?= build

.PHONY: install uninstall deb

install:
ifdef DESTDIR
	@scripts/packaging/stage "$(DESTDIR)" "$(PREFIX)"
else
	@scripts/packaging/install install "$(PREFIX)"
endif

uninstall:
ifdef DESTDIR
	$(error uninstall takes no DESTDIR; remove that directory instead)
endif
	@scripts/packaging/install uninstall

deb:
	@scripts/packaging/deb "$(DEB_DIR)"
