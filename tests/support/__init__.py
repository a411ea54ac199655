# SPDX-License-Identifier: GPL-2.0-only
"""What the guest tests share: clients, pictures and checks of the glass."""
