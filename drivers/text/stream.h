/* SPDX-License-Identifier: GPL-2.0-only */
/* One opener's bytes, on their way to the screen that all share. */
#ifndef STNLCD_TEXT_STREAM_H
#define STNLCD_TEXT_STREAM_H

#include "parser.h"
#include "screen.h"

/**
 * struct stnlcd_text_stream - one stream of bytes; all zeros at its start
 * @parser: its unfinished sequence
 * @raw: text is the chip's character codes and not Unicode; set before each write
 * @has_text: it has had more than controls and sequences
 * @not_utf8: it has had a byte above ASCII that was no part of a character
 * @utf16: it is UTF-16 from here on
 * @big_endian: in that order
 * @unit: the bytes of a UTF-16 unit
 * @unit_len: how many of them have come
 */
struct stnlcd_text_stream {
	struct stnlcd_text_parser parser;
	bool raw;
	bool has_text;
	bool not_utf8;
	bool utf16;
	bool big_endian;
	u8 unit[2];
	unsigned int unit_len;
};

void stnlcd_text_stream_write(struct stnlcd_text_stream *stream, struct stnlcd_text_screen *screen,
			      const u8 *bytes, size_t len);
void stnlcd_text_stream_finish(struct stnlcd_text_stream *stream,
			       struct stnlcd_text_screen *screen);

#endif
