# SPDX-License-Identifier: GPL-2.0-only
# make install, uninstall and deb. With DESTDIR, install only lays the files out there.

PREFIX ?= /usr/local
DEB_DIR ?= build

.PHONY: install uninstall deb

install:
ifdef DESTDIR
	@packaging/stage "$(DESTDIR)" "$(PREFIX)"
else
	@packaging/install install "$(PREFIX)"
endif

uninstall:
ifdef DESTDIR
	$(error uninstall takes no DESTDIR; remove that directory instead)
endif
	@packaging/install uninstall

deb:
	@packaging/deb "$(DEB_DIR)"
