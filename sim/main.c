// SPDX-License-Identifier: GPL-2.0-only
#include <linux/module.h>

MODULE_DESCRIPTION("Simulated buses and LCD controllers for testing stnlcd");
MODULE_LICENSE("GPL");
