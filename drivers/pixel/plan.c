// SPDX-License-Identifier: GPL-2.0-only
/*
 * In a given order and window, the pointer goes round one closed path, on which
 * the changed bytes lie in runs. The gap after a run is crossed either by
 * sending its bytes again or by addressing, and no such choice affects another.
 * One gap need not be crossed at all: the one before the run that is sent first.
 * So one pass prices a path exactly, and the plan is the cheapest of at most six.
 *
 * Where the pointer does not go on to the next page, each page's end is a gap that
 * only addressing crosses.
 */

#include <linux/kernel.h>
#include <linux/string.h>

#include "../compat/kunit.h"
#include "../compat/uninitialized.h"
#include "plan.h"

/* Where a position lies in the RAM, and how many bytes of its line are left from there */
struct stnlcd_spot {
	int col;
	int page;
	unsigned int left;
};

/* A position may be on a later lap of the path. */
static __always_inline unsigned int stnlcd_on_first_lap(const struct stnlcd_plan *plan,
							unsigned int position)
{
	while (position >= plan->length)
		position -= plan->length;

	return position;
}

/* Exact for positions of 16 bits. Small processors have no instruction that divides. */
static __always_inline unsigned int stnlcd_line_of(const struct stnlcd_plan *plan,
						   unsigned int position)
{
	return reciprocal_scale(position + 1, plan->per_line);
}

static __always_inline struct stnlcd_spot stnlcd_spot_at(const struct stnlcd_plan *plan,
							 unsigned int position)
{
	unsigned int line, along;

	position = stnlcd_on_first_lap(plan, position);
	line = stnlcd_line_of(plan, position);
	along = position - line * plan->line;

	return (struct stnlcd_spot){
		.col = plan->area.x1 + (plan->mode.vertical ? line : along),
		.page = plan->area.y1 + (plan->mode.vertical ? along : line),
		.left = plan->line - along,
	};
}

static bool stnlcd_lines_join(const struct stnlcd_plan *plan)
{
	return plan->in->addressing->wrap == STNLCD_WRAP_RAM;
}

/* Where a write that ends before @position leaves the pointer */
static __always_inline struct stnlcd_spot stnlcd_spot_after(const struct stnlcd_plan *plan,
							    unsigned int position)
{
	struct stnlcd_spot spot;

	if (stnlcd_lines_join(plan))
		return stnlcd_spot_at(plan, position);

	spot = stnlcd_spot_at(plan, position - 1);
	if (spot.left > 1)
		spot.col++;
	else
		spot.col = plan->in->addressing->wrap == STNLCD_WRAP_PAGE ? 0 : STNLCD_NOWHERE;

	return spot;
}

static struct stnlcd_pointer stnlcd_pointer_at(const struct stnlcd_plan *plan,
					       struct stnlcd_spot spot)
{
	struct stnlcd_pointer pointer = plan->mode;

	pointer.col = spot.col;
	pointer.page = spot.page;

	return pointer;
}

/* Whether one write can hold the bytes at both positions */
static bool stnlcd_reaches(const struct stnlcd_plan *plan, unsigned int from, unsigned int to)
{
	return stnlcd_lines_join(plan) || to - from < stnlcd_spot_at(plan, from).left;
}

/* Up to the end of a line, the bytes of the path lie this far apart in the RAM. */
static unsigned int stnlcd_step(const struct stnlcd_plan *plan)
{
	return plan->mode.vertical ? plan->in->next->cols : 1;
}

/*
 * The next gap of @shortest unchanged bytes or more, or else the last one, up to @end.
 * With a @shortest of 0, the gap ends at the next changed byte. A gap that no write
 * can cross counts however short it is.
 */
static __always_inline struct stnlcd_stretch
stnlcd_find_gap(const struct stnlcd_plan *plan, unsigned int position, unsigned int end,
		unsigned int shortest)
{
	const struct drm_rect *changed = &plan->changed;
	unsigned int step = stnlcd_step(plan), gap = position;
	unsigned int on_lap = stnlcd_on_first_lap(plan, position);
	unsigned int line = stnlcd_line_of(plan, on_lap);
	unsigned int line_start = position - on_lap + line * plan->line;
	unsigned int cols = plan->in->next->cols;
	const u8 *next = plan->in->next->bytes;
	const u8 *held = plan->in->held;

	for (;; line++, line_start += plan->line) {
		unsigned int offset, line_end;

		/* Only the rectangle of the changes is looked at. */
		if (line < changed->y1 || line >= changed->y2) {
			line_start += (changed->y1 - line) * plan->line;
			line_start += line < changed->y1 ? 0 : plan->length;
			line = changed->y1;
		}
		position = max(position, line_start + changed->x1);
		if (position >= end)
			return (struct stnlcd_stretch){ gap, end };

		line_end = min(line_start + changed->x2, end);
		offset = plan->area.y1 * cols + plan->area.x1 + (position - line_start) * step +
			 line * (plan->mode.vertical ? 1 : cols);
		for (; position < line_end; position++, offset += step) {
			if (held[offset] == next[offset])
				continue;
			if (position - gap >= shortest)
				return (struct stnlcd_stretch){ gap, position };
			gap = position + 1;
		}
		if (!stnlcd_lines_join(plan))
			shortest = 0;
	}
}

static unsigned int stnlcd_window_bytes(const struct stnlcd_addressing *addressing,
					const struct stnlcd_pointer *from,
					const struct stnlcd_pointer *to)
{
	unsigned int edges = (from->window.x1 != to->window.x1) +
			     (from->window.x2 != to->window.x2) +
			     (from->window.y1 != to->window.y1) +
			     (from->window.y2 != to->window.y2);

	if (!edges)
		return from->windowed != to->windowed;

	return from->windowed + edges * addressing->window_edge + to->windowed;
}

static __always_inline unsigned int stnlcd_address_bytes(const struct stnlcd_addressing *addressing,
							 int col, int page, struct stnlcd_spot to)
{
	unsigned int change = page == STNLCD_NOWHERE ? ~0 : page ^ to.page;
	unsigned int bytes = col == to.col ? 0 : 1 + addressing->col_in_nibbles;

	if (addressing->page_in_nibbles)
		return bytes + !!(change & 0x0f) + !!(change & 0xf0);

	return bytes + !!change;
}

/* The price of some command bytes, if any, and of starting the data after them. */
static unsigned int stnlcd_command_cost(const struct stnlcd_plan_input *in, unsigned int bytes)
{
	return bytes * in->byte_cost + (bytes ? 2 : 1) * in->turn_cost;
}

static unsigned int stnlcd_bridge_cost(const struct stnlcd_plan *plan, unsigned int from,
				       unsigned int to)
{
	return (to - from) * plan->in->byte_cost;
}

static __always_inline unsigned int stnlcd_jump_cost(const struct stnlcd_plan *plan,
						     unsigned int from, unsigned int to)
{
	struct stnlcd_spot at = stnlcd_spot_after(plan, from);

	return stnlcd_command_cost(plan->in, stnlcd_address_bytes(plan->in->addressing, at.col,
								  at.page,
								  stnlcd_spot_at(plan, to)));
}

/* The price of sending a gap's bytes again, or UINT_MAX if the pointer would not follow. */
static unsigned int stnlcd_gap_bridge_cost(const struct stnlcd_plan *plan,
					   struct stnlcd_stretch gap)
{
	if (!stnlcd_reaches(plan, gap.start - 1, gap.end))
		return UINT_MAX;

	return stnlcd_bridge_cost(plan, gap.start, gap.end);
}

/* The pointer's position on the path, or the path's length if it is not on it. */
static unsigned int stnlcd_pointer_position(const struct stnlcd_plan *plan)
{
	int x = plan->in->pointer.col - plan->area.x1;
	int y = plan->in->pointer.page - plan->area.y1;

	if (x < 0 || x >= drm_rect_width(&plan->area) || y < 0 || y >= drm_rect_height(&plan->area))
		return plan->length;

	return plan->mode.vertical ? x * plan->line + y : y * plan->line + x;
}

/* The price of beginning the frame at a position, with the change of order and window. */
static __always_inline unsigned int stnlcd_entry_cost(const struct stnlcd_plan *plan,
						      unsigned int position)
{
	const struct stnlcd_addressing *addressing = plan->in->addressing;
	const struct stnlcd_pointer *from = &plan->in->pointer;
	struct stnlcd_spot to = stnlcd_spot_at(plan, position);
	unsigned int bytes = plan->window_bytes;

	if (bytes)
		bytes += stnlcd_address_bytes(addressing, STNLCD_NOWHERE, STNLCD_NOWHERE, to);
	else
		bytes += stnlcd_address_bytes(addressing, from->col, from->page, to);
	if (from->vertical != plan->mode.vertical)
		bytes += addressing->order;

	return stnlcd_command_cost(plan->in, bytes);
}

/*
 * Prices the path, on which something has changed, and chooses where to begin.
 * Returns how many of its gaps are jumped.
 */
static unsigned int stnlcd_price(struct stnlcd_plan *plan)
{
	unsigned int first = stnlcd_find_gap(plan, 0, plan->length, 0).end;
	unsigned int here = stnlcd_pointer_position(plan);
	unsigned int lap_end = first + plan->length;
	unsigned int lap_cost = 0, jumps = 0;
	int best = INT_MAX;

	if (here == plan->length)
		here = UINT_MAX;
	else if (here <= first)
		here += plan->length;

	for (unsigned int run = first, gaps = 0; run < lap_end; gaps++) {
		/* A short gap matters only as a place to begin, and only if few bytes are sent. */
		unsigned int shortest = gaps < STNLCD_FEW_WRITES ? 1 : plan->shortest_jump;
		struct stnlcd_stretch gap = stnlcd_find_gap(plan, run, lap_end, shortest);
		unsigned int bridge = stnlcd_gap_bridge_cost(plan, gap);
		unsigned int gap_cost = min(bridge, stnlcd_jump_cost(plan, gap.start, gap.end));
		unsigned int entry = stnlcd_entry_cost(plan, gap.end);
		unsigned int start = gap.end;

		/* It may pay to begin where the pointer is, with bytes that have not changed. */
		if (here >= gap.start && here < gap.end && stnlcd_reaches(plan, here, gap.end)) {
			unsigned int stay = stnlcd_entry_cost(plan, here) +
					    stnlcd_bridge_cost(plan, here, gap.end);

			if (stay < entry) {
				entry = stay;
				start = here;
			}
		}

		if ((int)(entry - gap_cost) < best) {
			best = entry - gap_cost;
			plan->position = start;
			plan->end = gap.start + plan->length;
		}

		lap_cost += stnlcd_bridge_cost(plan, run, gap.start) + gap_cost;
		jumps += gap_cost < bridge;
		run = gap.end;
	}

	plan->cost = lap_cost + best;

	return jumps;
}

/* Takes the next stretch of the path that is sent in one piece. */
static struct stnlcd_stretch stnlcd_next_stretch(const struct stnlcd_plan *plan,
						 unsigned int *position)
{
	struct stnlcd_stretch gap = stnlcd_find_gap(plan, *position, plan->end, 0);
	unsigned int start = *position;

	do {
		gap = stnlcd_find_gap(plan, gap.end, plan->end, plan->shortest_jump);
	} while (gap.end < plan->end &&
		 stnlcd_gap_bridge_cost(plan, gap) <= stnlcd_jump_cost(plan, gap.start, gap.end));
	*position = gap.end;

	return (struct stnlcd_stretch){ start, gap.start };
}

/* Orders a tour, which runs from its last entry back, nearest first. Returns its price. */
static unsigned int stnlcd_sort_tour(const struct stnlcd_plan *plan, struct stnlcd_stretch *tour,
				     unsigned int count)
{
	struct stnlcd_stretch *at = &tour[count - 1];
	unsigned int cost = stnlcd_entry_cost(plan, at->start);

	for (; at > tour; at--) {
		struct stnlcd_stretch *nearest = tour;
		unsigned int least = UINT_MAX;

		for (struct stnlcd_stretch *one = tour; one < at; one++) {
			unsigned int jump = stnlcd_jump_cost(plan, at->end, one->start);

			if (jump < least) {
				least = jump;
				nearest = one;
			}
		}

		cost += stnlcd_bridge_cost(plan, at->start, at->end) + least;
		swap(*nearest, at[-1]);
	}

	return cost + stnlcd_bridge_cost(plan, at->start, at->end);
}

/*
 * Stretches that share a column or a page save an address byte if one follows the other.
 * That counts when there are few, so those are also tried out of the path's order.
 */
static noinline void stnlcd_reorder(struct stnlcd_plan *plan)
{
	struct stnlcd_stretch found[STNLCD_FEW_WRITES], tour[STNLCD_FEW_WRITES];
	unsigned int position = plan->position, count = 0;

	while (position < plan->end)
		found[count++] = stnlcd_next_stretch(plan, &position);

	for (unsigned int first = 0; first < count; first++) {
		unsigned int cost;

		memcpy(tour, found, count * sizeof(*tour));
		swap(tour[first], tour[count - 1]);
		cost = stnlcd_sort_tour(plan, tour, count);
		if (cost >= plan->cost)
			continue;

		memcpy(plan->tour, tour, count * sizeof(*tour));
		plan->tour_left = count;
		plan->position = plan->end;
		plan->cost = cost;
	}
}

/*
 * Whether the other order is sure to be no cheaper. Besides the change of order and one
 * byte of data, it needs an address or a second byte, or else this order needs neither.
 */
static bool stnlcd_beats_turning(const struct stnlcd_plan *plan)
{
	const struct stnlcd_plan_input *in = plan->in;
	unsigned int bytes = plan->window_bytes + in->addressing->order + 2;

	return !in->pointer.vertical && plan->cost <= stnlcd_command_cost(in, bytes);
}

/* Keeps the path in @best if that is cheaper in either order. */
static void stnlcd_try(struct stnlcd_plan *best, const struct drm_rect *changed, bool windowed,
		       const struct drm_rect *window)
{
	const struct stnlcd_image *next = best->in->next;
	struct stnlcd_plan plan __uninitialized;

	plan.in = best->in;
	/* Addressing takes two turns and a byte, at the least. */
	plan.shortest_jump = 2 * plan.in->turn_cost / plan.in->byte_cost + 2;
	plan.mode = (struct stnlcd_pointer){ .windowed = windowed, .window = *window };
	plan.area = windowed ? *window : DRM_RECT_INIT(0, 0, next->cols, next->pages);
	plan.window_bytes = stnlcd_window_bytes(plan.in->addressing, &plan.in->pointer, &plan.mode);
	plan.length = drm_rect_width(&plan.area) * drm_rect_height(&plan.area);
	plan.changed = *changed;
	drm_rect_translate(&plan.changed, -plan.area.x1, -plan.area.y1);

	for (int vertical = 0; vertical <= !!plan.in->addressing->order; vertical++) {
		unsigned int jumps;

		if (vertical) {
			swap(plan.changed.x1, plan.changed.y1);
			swap(plan.changed.x2, plan.changed.y2);
		}
		plan.mode.vertical = vertical;
		plan.line = vertical ? drm_rect_height(&plan.area) : drm_rect_width(&plan.area);
		plan.per_line = UINT_MAX / plan.line;
		plan.tour_left = 0;
		jumps = stnlcd_price(&plan);
		if (jumps > 1 && jumps < STNLCD_FEW_WRITES)
			stnlcd_reorder(&plan);
		if (plan.cost < best->cost)
			*best = plan;
		if (stnlcd_beats_turning(&plan))
			break;
	}
}

/* The smallest rectangle that holds every changed byte; it is not visible if there is none. */
static struct drm_rect stnlcd_changed_area(const struct stnlcd_plan_input *in)
{
	const struct drm_rect *dirty = &in->next->dirty;
	struct drm_rect area = { dirty->x2, dirty->y2, dirty->x1, dirty->y1 };

	for (int page = dirty->y1; page < dirty->y2; page++) {
		const u8 *next = in->next->bytes + page * in->next->cols;
		const u8 *held = in->held + page * in->next->cols;
		int x1 = dirty->x1, x2 = dirty->x2;

		if (!memcmp(held + x1, next + x1, x2 - x1))
			continue;

		while (x1 < area.x1 && held[x1] == next[x1])
			x1++;
		while (x2 > area.x2 && held[x2 - 1] == next[x2 - 1])
			x2--;
		area = (struct drm_rect){ x1, min(area.y1, page), x2, page + 1 };
	}

	return area;
}

/**
 * stnlcd_plan() - choose how to send the next image
 * @plan: the result
 * @in: the two images, the pointer and the prices
 *
 * The time that this takes is linear in the number of dirty bytes.
 */
void stnlcd_plan(struct stnlcd_plan *plan, const struct stnlcd_plan_input *in)
{
	const struct drm_rect *window = &in->pointer.window;
	struct drm_rect changed = stnlcd_changed_area(in);
	struct drm_rect widened;

	plan->in = in;
	plan->cost = 0;
	plan->position = 0;
	plan->end = 0;
	plan->tour_left = 0;
	if (!drm_rect_visible(&changed))
		return;

	plan->cost = UINT_MAX;
	stnlcd_try(plan, &changed, false, window);
	if (!in->addressing->window_edge)
		return;

	stnlcd_try(plan, &changed, true, &changed);

	/* The present window costs less to set up, widened only where it has to be. */
	widened = (struct drm_rect){ min(window->x1, changed.x1), min(window->y1, changed.y1),
				     max(window->x2, changed.x2), max(window->y2, changed.y2) };
	if (!drm_rect_equals(&widened, &changed))
		stnlcd_try(plan, &changed, true, &widened);
}
EXPORT_SYMBOL_IF_KUNIT(stnlcd_plan);

static void stnlcd_gather(const struct stnlcd_plan *plan, unsigned int position, unsigned int end,
			  u8 *bytes)
{
	const struct stnlcd_image *next = plan->in->next;
	unsigned int step = stnlcd_step(plan);

	while (position < end) {
		struct stnlcd_spot spot = stnlcd_spot_at(plan, position);
		const u8 *from = next->bytes + spot.page * next->cols + spot.col;
		unsigned int line_end = min(position + spot.left, end);

		for (; position < line_end; position++, from += step)
			*bytes++ = *from;
	}
}

/**
 * stnlcd_plan_next() - take the next write from a plan
 * @plan: the plan
 * @write: where the write goes, and how long it is
 * @bytes: its data; there must be room for the whole RAM
 *
 * Return: false if the plan is finished.
 */
bool stnlcd_plan_next(struct stnlcd_plan *plan, struct stnlcd_write *write, u8 *bytes)
{
	struct stnlcd_stretch stretch;

	if (plan->tour_left)
		stretch = plan->tour[--plan->tour_left];
	else if (plan->position < plan->end)
		stretch = stnlcd_next_stretch(plan, &plan->position);
	else
		return false;

	write->start = stnlcd_pointer_at(plan, stnlcd_spot_at(plan, stretch.start));
	write->end = stnlcd_pointer_at(plan, stnlcd_spot_after(plan, stretch.end));
	write->len = stretch.end - stretch.start;
	stnlcd_gather(plan, stretch.start, stretch.end, bytes);

	return true;
}
EXPORT_SYMBOL_IF_KUNIT(stnlcd_plan_next);
