/* SPDX-License-Identifier: GPL-2.0-only */
/* Splits one opener's bytes into characters and commands. */
#ifndef RW1063_PARSER_H
#define RW1063_PARSER_H

#include "image.h"

/* One byte can end an invalid UTF-8 sequence of three, and mean something itself. */
#define RW1063_MAX_TOKENS	4
/* The bytes after ESC that are kept, which is charlcd's limit too. */
#define RW1063_ESCAPE_MAX	24

/* Larger coordinates are cut to this, which is far outside any display. */
#define RW1063_POSITION_MAX	9999
#define RW1063_POSITION_KEEP	(-1)

/**
 * enum rw1063_token_type - what the screen is asked to do
 * @RW1063_TOKEN_CODE: show the chip's character code @value
 * @RW1063_TOKEN_UNICODE: show the character @value
 * @RW1063_TOKEN_BACKSPACE: step back and erase
 * @RW1063_TOKEN_RETURN: go to the start of the row
 * @RW1063_TOKEN_NEWLINE: erase the rest of the row and go to the next
 * @RW1063_TOKEN_CRLF: a newline that follows a return, and takes its place
 * @RW1063_TOKEN_CLEAR: erase everything
 * @RW1063_TOKEN_MOVE: go to @position
 * @RW1063_TOKEN_GLYPH: define @glyph
 * @RW1063_TOKEN_LETTER: the command ESC [ L @value, which has no argument
 */
enum rw1063_token_type {
	RW1063_TOKEN_CODE,
	RW1063_TOKEN_UNICODE,
	RW1063_TOKEN_BACKSPACE,
	RW1063_TOKEN_RETURN,
	RW1063_TOKEN_NEWLINE,
	RW1063_TOKEN_CRLF,
	RW1063_TOKEN_CLEAR,
	RW1063_TOKEN_MOVE,
	RW1063_TOKEN_GLYPH,
	RW1063_TOKEN_LETTER,
};

/**
 * struct rw1063_token - one character or command
 * @type: which, and which other member holds its argument
 * @value: a code, a character or a letter
 * @position: a column and a row, either of which may be RW1063_POSITION_KEEP
 * @glyph: a slot, and its first num_rows rows
 */
struct rw1063_token {
	enum rw1063_token_type type;
	union {
		u32 value;
		struct {
			int x;
			int y;
		} position;
		struct {
			u8 slot;
			u8 num_rows;
			u8 rows[RW1063_GLYPH_ROWS];
		} glyph;
	};
};

enum rw1063_parser_state {
	RW1063_IN_TEXT,
	RW1063_IN_ESCAPE,
	RW1063_IN_CSI,
	RW1063_IN_OSC,
	RW1063_IN_LETTER,
	RW1063_IN_ARGUMENT,
};

/**
 * struct rw1063_parser - one stream of bytes; all zeros at its start
 * @state: the kind of escape sequence that is unfinished, if any
 * @escape: the start of that sequence, without ESC
 * @escape_len: its whole length so far, which stops growing at some point
 * @utf8: an unfinished UTF-8 sequence
 * @utf8_len: its length
 * @after_return: the last byte was a carriage return
 * @tokens: what the last call found
 * @num_tokens: how many
 */
struct rw1063_parser {
	enum rw1063_parser_state state;
	char escape[RW1063_ESCAPE_MAX];
	unsigned int escape_len;
	u8 utf8[4];
	unsigned int utf8_len;
	bool after_return;
	struct rw1063_token tokens[RW1063_MAX_TOKENS];
	unsigned int num_tokens;
};

void rw1063_parser_feed(struct rw1063_parser *parser, u8 byte, bool raw);
void rw1063_parser_finish(struct rw1063_parser *parser);

#endif
