# SPDX-License-Identifier: GPL-2.0-only
"""The benchmark: workloads that run in the guest, and the table and chart made of their costs."""
