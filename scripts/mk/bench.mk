# SPDX-License-Identifier: GPL-2.0-only
# make bench: bus time beside other drivers, frame rates, delays and processor time.

.PHONY: bench
bench:
	@scripts/bench
