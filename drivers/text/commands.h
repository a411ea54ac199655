/* SPDX-License-Identifier: GPL-2.0-only */
/* What the two families of escape sequences do to the screen. */
#ifndef STNLCD_TEXT_COMMANDS_H
#define STNLCD_TEXT_COMMANDS_H

#include "parser.h"
#include "screen.h"

void stnlcd_text_charlcd_apply(struct stnlcd_text_screen *screen,
			       const struct stnlcd_text_token *token);
void stnlcd_text_ansi_apply(struct stnlcd_text_screen *screen,
			    const struct stnlcd_text_token *token);

#endif
