# SPDX-License-Identifier: GPL-2.0-only
# make bench: bus time beside the kernel's ssd130x driver.

.PHONY: bench
bench:
	@scripts/bench
