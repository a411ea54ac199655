/* SPDX-License-Identifier: GPL-2.0-only */
/* A controller's address logic and prices written out plainly, and a search for the best plan. */
#ifndef STNLCD_KUNIT_PLAN_SEARCH_H
#define STNLCD_KUNIT_PLAN_SEARCH_H

#include "../drivers/pixel/plan.h"

#define SEARCH_MAX_CHANGES 7

struct kunit;

struct drm_rect search_area(const struct stnlcd_plan_input *in, const struct stnlcd_pointer *at);
void search_advance(const struct stnlcd_plan_input *in, struct stnlcd_pointer *at);
unsigned int search_move_cost(const struct stnlcd_plan_input *in, const struct stnlcd_pointer *from,
			      const struct stnlcd_pointer *to);
unsigned int search_best_cost(struct kunit *test, const struct stnlcd_plan_input *in);

#endif
