// SPDX-License-Identifier: GPL-2.0-only
/*
 * Finds the cells for a character: in the English and Japanese font ROM (mask
 * 0A, laid out as the HD44780's A00), among the drawn glyphs, or by another
 * spelling. The kernel's wide strings have 16-bit characters.
 */

#include <linux/kernel.h>

#include "../compat/kunit.h"
#include "charmap.h"
#include "font.h"

#define RW1063_ROM_KANA		0xa0
#define RW1063_KANA_ROW		16
#define RW1063_ROM_VOICED	0xde
#define RW1063_ROM_SEMI_VOICED	0xdf

/* The ROM from RW1063_ROM_KANA on, which is also the order of Unicode's half-width forms. */
static const u16 *const rw1063_kana[] = {
	L" 。「」、・ヲァィゥェォャュョッ",
	L"ーアイウエオカキクケコサシスセソ",
	L"タチツテトナニヌネノハヒフヘホマ",
	L"ミムメモヤユヨラリルレロワン゛゜",
};

/* The rest of the ROM that is not ASCII. A code's first character is its own shape. */
static const struct {
	const u16 *characters;
	u8 code;
} rw1063_rom[] = {
	{ L"¥￥", 0x5c },
	{ L"→", 0x7e },
	{ L"←", 0x7f },
	{ L"·•∙⋅", 0xa5 },
	{ L"\x3099", RW1063_ROM_VOICED },
	{ L"°º˚\x309a", RW1063_ROM_SEMI_VOICED },
	{ L"αά", 0xe0 },
	{ L"ä", 0xe1 },
	{ L"βßẞ", 0xe2 },
	{ L"εέ", 0xe3 },
	{ L"\x03bc\x00b5", 0xe4 },	/* mu, and the micro sign */
	{ L"σς", 0xe5 },
	{ L"ρ", 0xe6 },
	{ L"√", 0xe8 },
	{ L"¢", 0xec },
	{ L"ñ", 0xee },
	{ L"ö", 0xef },
	{ L"θ", 0xf2 },
	{ L"∞", 0xf3 },
	{ L"\x03a9\x2126Ώ", 0xf4 },	/* Omega, and the ohm sign */
	{ L"ü", 0xf5 },
	{ L"Σ∑", 0xf6 },
	{ L"π", 0xf7 },
	{ L"千", 0xfa },
	{ L"万", 0xfb },
	{ L"円", 0xfc },
	{ L"÷", 0xfd },
	{ L"█", 0xff },
};

/* Each of @characters shows as the one at the same place in @first, and then @second if any. */
static const struct {
	const u16 *characters;
	const u16 *first;
	u8 second;
} rw1063_spellings[] = {
	{ L"‘’‚′´“”„″", L"'',''\"\"\"\"" },
	{ L"‐‑‒–—―−─×‹›⁄│", L"--------x<>/|" },
	{ L"ΑΒΕΖΗΙΚΜΝΟΡΤΥΧον", L"ABEZHIKMNOPTYXov" },
	{ L"ΆΈΉΊΌΎΪΫ", L"AEHIOYIY" },
	{ L"ήίϊΐόύϋΰώ∆", L"ηιιιoυυυωΔ" },
	{ L"\x212a\x212bÐ", L"KÅĐ" },	/* the kelvin and angstrom signs */
	{ L"ĦħĸĿŀŊŋŦŧſƠơƯư", L"HhkLlNnTtsOoUu" },
	/* A cell has five columns for these eighths. */
	{ L"▏▋▉", L"▎▌▊" },
	{ L"℃", L"°", 'C' },
	{ L"℉", L"°", 'F' },
	{ L"Ĳ", L"I", 'J' },
	{ L"ĳ", L"i", 'j' },
	{ L"ヮヵヶヰヱ", L"ワカケイエ" },
	{ L"ガギグゲゴザジズゼゾ", L"カキクケコサシスセソ", RW1063_ROM_VOICED },
	{ L"ダヂヅデドヴ", L"タチツテトウ", RW1063_ROM_VOICED },
	{ L"バビブベボ", L"ハヒフヘホ", RW1063_ROM_VOICED },
	{ L"パピプペポ", L"ハヒフヘホ", RW1063_ROM_SEMI_VOICED },
};

/* Gives the usual form of a character that has several, or a simpler one. */
static u32 rw1063_charmap_fold(u32 character)
{
	switch (character) {
	case 0x00a0:
	case 0x2000 ... 0x200a:
	case 0x202f:
	case 0x205f:
	case 0x3000:
		return ' ';
	case 0x1ea0 ... 0x1eb7:	/* Vietnamese vowels, whose two accents do not fit */
		return "Aa"[character % 2];
	case 0x1eb8 ... 0x1ec7:
		return "Ee"[character % 2];
	case 0x1ec8 ... 0x1ecb:
		return "Ii"[character % 2];
	case 0x1ecc ... 0x1ee3:
		return "Oo"[character % 2];
	case 0x1ee4 ... 0x1ef1:
		return "Uu"[character % 2];
	case 0x1ef2 ... 0x1ef9:
		return "Yy"[character % 2];
	case 0x3041 ... 0x3096:	/* hiragana */
		return character - 0x3041 + 0x30a1;
	case 0xff01 ... 0xff5e:	/* full-width ASCII */
		return character - 0xff01 + '!';
	case 0xff61 ... 0xff9f:	/* half-width katakana */
		character -= 0xff60;
		return rw1063_kana[character / RW1063_KANA_ROW][character % RW1063_KANA_ROW];
	default:
		return character;
	}
}

static bool rw1063_charmap_has_no_width(u32 character)
{
	switch (character) {
	case 0x00ad:		/* soft hyphen */
	case 0x0300 ... 0x036f:	/* combining accents */
	case 0x200b ... 0x200f:	/* joiners and direction marks */
	case 0x202a ... 0x202e:
	case 0x2060 ... 0x2069:
	case 0xfe00 ... 0xfe0f:	/* variation selectors */
	case 0xfeff:		/* byte-order mark */
		return true;
	default:
		return false;
	}
}

static bool rw1063_charmap_is_ascii(u32 character)
{
	return character >= ' ' && character < '~' && character != '\\';
}

static u16 rw1063_charmap_draw(u32 character)
{
	if (rw1063_font_has(character))
		return RW1063_DRAWN | character;

	return rw1063_font_fallback(character);
}

static u16 rw1063_charmap_cell(u32 character)
{
	unsigned int i;
	int index;

	if (rw1063_charmap_is_ascii(character))
		return character;

	for (i = 0; i < ARRAY_SIZE(rw1063_kana); i++) {
		index = rw1063_index_of(rw1063_kana[i], character);
		if (index >= 0)
			return RW1063_ROM_KANA + i * RW1063_KANA_ROW + index;
	}

	for (i = 0; i < ARRAY_SIZE(rw1063_rom); i++) {
		if (rw1063_index_of(rw1063_rom[i].characters, character) >= 0)
			return rw1063_rom[i].code;
	}

	return rw1063_charmap_draw(character);
}

/**
 * rw1063_charmap_lookup() - find the cells that show a character
 * @character: a Unicode code point
 * @cells: the result; a question mark if nothing comes near
 *
 * Return: how many cells it takes, which is 0 for a character without width.
 */
unsigned int rw1063_charmap_lookup(u32 character, u16 cells[RW1063_MAX_CELLS])
{
	unsigned int i;
	int index;

	if (rw1063_charmap_has_no_width(character))
		return 0;
	character = rw1063_charmap_fold(character);

	for (i = 0; character > '~' && i < ARRAY_SIZE(rw1063_spellings); i++) {
		index = rw1063_index_of(rw1063_spellings[i].characters, character);
		if (index < 0)
			continue;

		cells[0] = rw1063_charmap_cell(rw1063_spellings[i].first[index]);
		cells[1] = rw1063_spellings[i].second;
		return cells[1] ? 2 : 1;
	}

	cells[0] = rw1063_charmap_cell(character);

	return 1;
}
EXPORT_SYMBOL_IF_KUNIT(rw1063_charmap_lookup);

/**
 * rw1063_charmap_combine() - put a combining accent on a letter
 * @cell: the cell that shows the letter
 * @accent: the character without width that followed it
 *
 * Return: the cell for the accented letter, or @cell if there is no such letter.
 */
u16 rw1063_charmap_combine(u16 cell, u32 accent)
{
	u16 character = rw1063_font_compose(cell, accent);

	return character ? rw1063_charmap_cell(character) : cell;
}

/**
 * rw1063_charmap_for_any_rom() - do without what only mask 0A is known to have
 * @cell: a result of the functions above
 *
 * Return: a cell that is ASCII or drawn; a question mark for Japanese.
 */
u16 rw1063_charmap_for_any_rom(u16 cell)
{
	if (cell & RW1063_DRAWN || rw1063_charmap_is_ascii(cell))
		return cell;

	for (unsigned int i = 0; i < ARRAY_SIZE(rw1063_rom); i++) {
		if (rw1063_rom[i].code == cell)
			return rw1063_charmap_draw(rw1063_rom[i].characters[0]);
	}

	return '?';
}
