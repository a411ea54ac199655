// SPDX-License-Identifier: GPL-2.0-only
/*
 * Finds the cheapest way to write a few changed bytes by trying them in every order,
 * each one reached by addressing or by running on, horizontally or vertically. With a
 * window it does so for each whose edges are the changes' own or the present window's.
 */

#include "plan-search.h"
#include "support.h"

/* Where the pointer wraps */
struct drm_rect search_area(const struct stnlcd_plan_input *in, const struct stnlcd_pointer *at)
{
	return at->windowed ? at->window : DRM_RECT_INIT(0, 0, in->next->cols, in->next->pages);
}

static bool search_wraps(int *counter, int first, int end)
{
	*counter = *counter + 1 == end ? first : *counter + 1;

	return *counter == first;
}

/* What a data byte does to the pointer */
void search_advance(const struct stnlcd_plan_input *in, struct stnlcd_pointer *at)
{
	struct drm_rect area = search_area(in, at);

	if (at->vertical) {
		if (search_wraps(&at->page, area.y1, area.y2))
			search_wraps(&at->col, area.x1, area.x2);
	} else if (search_wraps(&at->col, area.x1, area.x2)) {
		if (in->addressing->wrap == STNLCD_WRAP_RAM)
			search_wraps(&at->page, area.y1, area.y2);
		else if (in->addressing->wrap == STNLCD_WRAP_NONE)
			at->col = STNLCD_NOWHERE;
	}
}

/* The commands that move the pointer, and the start of the data */
unsigned int search_move_cost(const struct stnlcd_plan_input *in, const struct stnlcd_pointer *from,
			      const struct stnlcd_pointer *to)
{
	const struct drm_rect *a = &from->window, *b = &to->window;
	int edges = (a->x1 != b->x1) + (a->y1 != b->y1) + (a->x2 != b->x2) + (a->y2 != b->y2);
	bool new_window = edges || from->windowed != to->windowed;
	bool lost = new_window || from->page == STNLCD_NOWHERE;
	unsigned int bytes = 0;

	if (new_window)
		bytes += from->windowed + edges * in->addressing->window_edge + to->windowed;
	if (from->vertical != to->vertical)
		bytes += in->addressing->order;
	if (lost || from->col != to->col)
		bytes += in->addressing->col_in_nibbles ? 2 : 1;
	if (in->addressing->page_in_nibbles)
		bytes += (lost || from->page % 16 != to->page % 16) +
			 (lost || from->page / 16 != to->page / 16);
	else
		bytes += lost || from->page != to->page;

	return (bytes ? in->turn_cost + bytes * in->byte_cost : 0) + in->turn_cost;
}

/* A stop is a changed byte, written in one of the two orders. */
struct search {
	const struct stnlcd_plan_input *in;
	unsigned int num_stops;
	struct stnlcd_pointer stops[2 * SEARCH_MAX_CHANGES];
	unsigned int hop[2 * SEARCH_MAX_CHANGES][2 * SEARCH_MAX_CHANGES];
	unsigned int cost[1 << SEARCH_MAX_CHANGES][2 * SEARCH_MAX_CHANGES];
};

/* The price of writing the byte at @to. @running says that data was the last thing sent. */
static unsigned int search_hop(const struct stnlcd_plan_input *in, struct stnlcd_pointer from,
			       const struct stnlcd_pointer *to, bool running)
{
	unsigned int best = search_move_cost(in, &from, to);
	struct drm_rect area = search_area(in, to);
	struct stnlcd_pointer at = *to;
	unsigned int cost;

	at.col = from.col;
	at.page = from.page;
	if (at.col < area.x1 || at.col >= area.x2 || at.page < area.y1 || at.page >= area.y2)
		return best + in->byte_cost;

	cost = running && from.vertical == to->vertical ? 0 : search_move_cost(in, &from, &at);
	for (; cost < best && (at.col != to->col || at.page != to->page); cost += in->byte_cost) {
		search_advance(in, &at);
		if (at.col == STNLCD_NOWHERE)
			return best + in->byte_cost;
	}

	return min(best, cost) + in->byte_cost;
}

static unsigned int search_window(struct search *search, bool windowed, struct drm_rect window)
{
	unsigned int count = search->num_stops, all = BIT(count / 2) - 1, best = UINT_MAX;

	memset(search->cost, 0xff, sizeof(search->cost));
	for (unsigned int i = 0; i < count; i++) {
		search->stops[i].windowed = windowed;
		search->stops[i].window = window;
	}
	for (unsigned int i = 0; i < count; i++) {
		struct stnlcd_pointer after = search->stops[i];

		search_advance(search->in, &after);
		for (unsigned int j = 0; j < count; j++)
			search->hop[i][j] = search_hop(search->in, after, &search->stops[j], true);
		search->cost[BIT(i / 2)][i] = search_hop(search->in, search->in->pointer,
							 &search->stops[i], false);
	}

	for (unsigned int done = 1; done < all; done++) {
		for (unsigned int i = 0; i < count; i++) {
			for (unsigned int j = 0; j < count && done & BIT(i / 2); j++) {
				unsigned int *next = &search->cost[done | BIT(j / 2)][j];

				if (!(done & BIT(j / 2)))
					*next = min(*next, search->cost[done][i] +
							   search->hop[i][j]);
			}
		}
	}

	for (unsigned int i = 0; i < count; i++)
		best = min(best, search->cost[all][i]);

	return best;
}

unsigned int search_best_cost(struct kunit *test, const struct stnlcd_plan_input *in)
{
	struct search *search = (void *)test_bytes(test, sizeof(*search), NULL);
	struct drm_rect box = { INT_MAX, INT_MAX, 0, 0 }, held = in->pointer.window;
	unsigned int best;

	search->in = in;
	for (int i = 0; i < stnlcd_image_size(in->next); i++) {
		struct stnlcd_pointer at = { i % in->next->cols, i / in->next->cols };

		if (in->held[i] == in->next->bytes[i])
			continue;

		KUNIT_ASSERT_LT(test, search->num_stops, ARRAY_SIZE(search->stops));
		search->stops[search->num_stops++] = at;
		at.vertical = in->addressing->order;
		search->stops[search->num_stops++] = at;
		box = (struct drm_rect){ min(box.x1, at.col), min(box.y1, at.page),
					 max(box.x2, at.col + 1), max(box.y2, at.page + 1) };
	}

	best = search_window(search, false, held);
	for (unsigned int keep = 0; keep < 16 && in->addressing->window_edge; keep++)
		best = min(best, search_window(search, true, (struct drm_rect){
			keep & 1 ? min(held.x1, box.x1) : box.x1,
			keep & 2 ? min(held.y1, box.y1) : box.y1,
			keep & 4 ? max(held.x2, box.x2) : box.x2,
			keep & 8 ? max(held.y2, box.y2) : box.y2,
		}));
	kunit_kfree(test, search);

	return best;
}
