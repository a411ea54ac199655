// SPDX-License-Identifier: GPL-2.0-only
/* Takes bytes through the parser, and carries out the characters and controls that it finds. */

#include <linux/math.h>
#include <linux/string.h>

#include "../compat/kunit.h"
#include "../compat/unaligned.h"
#include "commands.h"
#include "stream.h"

#define TEXT_TAB_STOP		8
#define TEXT_BYTE_ORDER_MARK	0xfeff
#define TEXT_LAST_CYRILLIC	0x04ff

/* NUL, BEL, SO, SI and DEL, which programs send to a terminal and expect no sign of. */
static bool text_is_silent(u8 code)
{
	return code == 0x00 || code == 0x07 || code == 0x0e || code == 0x0f || code == 0x7f;
}

static void text_backspace(struct stnlcd_text_screen *screen)
{
	screen->x -= !!screen->x;
	if (screen->terminal)
		return;

	stnlcd_text_screen_put(screen, ' ');
	screen->x -= !!screen->x;
}

static void text_tab(struct stnlcd_text_screen *screen)
{
	if (!screen->terminal)
		stnlcd_text_screen_put(screen, ' ');
	else if (screen->x < screen->width)
		screen->x = min(round_up(screen->x + 1, TEXT_TAB_STOP), screen->width - 1);
}

static void text_newline(struct stnlcd_text_screen *screen, bool blank_line)
{
	if (!screen->terminal)
		stnlcd_text_screen_erase_rest_of_row(screen);
	if (!blank_line) {
		memcpy(screen->kept, screen->cells, sizeof(screen->kept));
		screen->kept_rows = screen->written_rows;
	}

	screen->x = 0;
	stnlcd_text_screen_next_row(screen);
	screen->run.after_newline = true;
}

static void text_apply(struct stnlcd_text_screen *screen, const struct stnlcd_text_token *token)
{
	struct stnlcd_text_run last = screen->run, *run = &screen->run;
	unsigned int end_of_text = max(screen->x, last.x_before_return);

	*run = (struct stnlcd_text_run) { };

	switch (token->type) {
	case STNLCD_TEXT_TOKEN_CODE:
		if (!screen->terminal || !text_is_silent(token->value))
			stnlcd_text_screen_put(screen, token->value);
		break;
	case STNLCD_TEXT_TOKEN_UNICODE:
		run->after_letter = stnlcd_text_screen_print(screen, token->value,
							     last.after_letter);
		run->after_newline = last.after_newline && token->value == ' ';
		break;
	case STNLCD_TEXT_TOKEN_BACKSPACE:
		text_backspace(screen);
		break;
	case STNLCD_TEXT_TOKEN_TAB:
		text_tab(screen);
		run->after_newline = last.after_newline;
		break;
	case STNLCD_TEXT_TOKEN_RETURN:
		run->x_before_return = end_of_text;
		run->after_newline = last.after_newline;
		screen->x = 0;
		break;
	case STNLCD_TEXT_TOKEN_CRLF:
		/* From the start of the row, the newline would erase the line that it ends. */
		screen->x = end_of_text;
		fallthrough;
	case STNLCD_TEXT_TOKEN_NEWLINE:
		text_newline(screen, last.after_newline);
		break;
	case STNLCD_TEXT_TOKEN_CLEAR:
		stnlcd_text_screen_clear(screen);
		break;
	case STNLCD_TEXT_TOKEN_MODE:
		*run = last;
		fallthrough;
	case STNLCD_TEXT_TOKEN_ESCAPE:
	case STNLCD_TEXT_TOKEN_CSI:
		stnlcd_text_ansi_apply(screen, token);
		break;
	default:
		stnlcd_text_charlcd_apply(screen, token);
	}
}

static void text_stream_apply(struct stnlcd_text_stream *stream, struct stnlcd_text_screen *screen)
{
	unsigned int i;

	for (i = 0; i < stream->parser.num_tokens; i++) {
		const struct stnlcd_text_token *token = &stream->parser.tokens[i];
		bool is_code = token->type == STNLCD_TEXT_TOKEN_CODE;

		stream->has_text |= is_code || token->type == STNLCD_TEXT_TOKEN_UNICODE;
		stream->not_utf8 |= is_code && token->value > 0x7f && !stream->raw;
		text_apply(screen, token);
	}
}

static void text_stream_feed(struct stnlcd_text_stream *stream, struct stnlcd_text_screen *screen,
			     u8 byte)
{
	stnlcd_text_parser_feed(&stream->parser, byte, stream->raw);
	text_stream_apply(stream, screen);
}

static u16 text_unit(const u8 *bytes, bool big_endian)
{
	return big_endian ? get_unaligned_be16(bytes) : get_unaligned_le16(bytes);
}

/*
 * The mark's bytes are also the ROM's full and empty cell, of which bar graphs are
 * made. So it counts only if a European letter is next, or some ASCII follows.
 */
static bool text_starts_utf16(const u8 *bytes, size_t len, bool big_endian)
{
	size_t i;

	if (len < 2 || text_unit(bytes, big_endian) != TEXT_BYTE_ORDER_MARK)
		return false;

	for (i = 2; i + 1 < len; i += 2) {
		u16 unit = text_unit(bytes + i, big_endian);

		if (unit >= '\t' && unit <= (i == 2 ? TEXT_LAST_CYRILLIC : '~'))
			return true;
	}

	return false;
}

/* Hands a unit on as UTF-8. Nothing outside the 16 bits has a glyph, so a pair is one "?". */
static void text_stream_feed_unit(struct stnlcd_text_stream *stream,
				  struct stnlcd_text_screen *screen, u16 unit)
{
	if (unit >= 0xd800 && unit < 0xe000)
		unit = unit < 0xdc00 ? '?' : 0;

	if (unit >= 0x800) {
		text_stream_feed(stream, screen, 0xe0 | unit >> 12);
		text_stream_feed(stream, screen, 0x80 | (unit >> 6 & 0x3f));
	} else if (unit >= 0x80) {
		text_stream_feed(stream, screen, 0xc0 | unit >> 6);
	}
	if (unit)
		text_stream_feed(stream, screen, unit < 0x80 ? unit : 0x80 | (unit & 0x3f));
}

/**
 * stnlcd_text_stream_write() - take the next bytes of a stream
 * @stream: the stream
 * @screen: the screen, after stnlcd_text_screen_begin_write()
 * @bytes: the bytes
 * @len: how many
 */
void stnlcd_text_stream_write(struct stnlcd_text_stream *stream, struct stnlcd_text_screen *screen,
			      const u8 *bytes, size_t len)
{
	size_t i;

	for (i = 0; i < len; i++) {
		if (!stream->utf16 && !stream->has_text) {
			stream->big_endian = bytes[i] == TEXT_BYTE_ORDER_MARK >> 8;
			stream->utf16 = !stream->raw &&
					text_starts_utf16(bytes + i, len - i, stream->big_endian);
		}
		if (!stream->utf16 || stream->raw) {
			text_stream_feed(stream, screen, bytes[i]);
			continue;
		}

		stream->unit[stream->unit_len] = bytes[i];
		stream->unit_len = !stream->unit_len;
		if (!stream->unit_len)
			text_stream_feed_unit(stream, screen,
					      text_unit(stream->unit, stream->big_endian));
	}
}
EXPORT_SYMBOL_IF_KUNIT(stnlcd_text_stream_write);

/**
 * stnlcd_text_stream_finish() - end a stream
 * @stream: the stream
 * @screen: the screen, which gets the codes that had looked like the start of UTF-8
 */
void stnlcd_text_stream_finish(struct stnlcd_text_stream *stream, struct stnlcd_text_screen *screen)
{
	stnlcd_text_parser_finish(&stream->parser);
	text_stream_apply(stream, screen);
}
EXPORT_SYMBOL_IF_KUNIT(stnlcd_text_stream_finish);
