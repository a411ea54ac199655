# SPDX-License-Identifier: GPL-2.0-only
"""The name under which released programs import the package sim."""

import sys

from sim import description, overlay, panel, spec

for module in (description, overlay, panel, spec):
    sys.modules[module.__name__.replace("sim", __name__)] = module
