// SPDX-License-Identifier: GPL-2.0
#include "raw/notation.h"

#define SEPARATORS " \t\r\n,;:-\"'[]{}()"
#define JOINERS	   "+."

/* A shell turns an unquoted \x into x. */
static const char *const prefixes[] = { "0x", "\\x", "x", "$", "%", "&h", "#" };

static const struct necmon_name escapes[] = {
	{ "\\r", '\r' }, { "\\n", '\n' }, { "\\t", '\t' },  { "\\a", '\a' },  { "\\b", '\b' },
	{ "\\f", '\f' }, { "\\v", '\v' }, { "\\\\", '\\' }, { "\\'", '\'' },  { "\\\"", '"' },
	{ "<SOH>", 1 },	 { "<STX>", 2 },  { "<ETX>", 3 },   { "<CR>", '\r' }, { "<LF>", '\n' },
	{ "[SOH]", 1 },	 { "[STX]", 2 },  { "[ETX]", 3 },   { "[CR]", '\r' }, {}
};

/* What may stand before and behind two hex digits within text. */
static const char *const hex_escapes[][2] = {
	{ "\\x", "" },	{ "\\u00", "" }, { "$", "" },  { "%", "" },
	{ "<0x", ">" }, { "<", ">" },	 { "[", "]" }, { "{", "}" },
};

static int append_byte(struct bytes *bytes, int byte, struct text *why)
{
	if (bytes->size == sizeof(bytes->data))
		return text_reject(why, "a frame has at most %d bytes", NECMON_FRAME_MAX);
	bytes->data[bytes->size++] = byte;
	return 0;
}

static const char *skip_prefix(const char *at)
{
	for (size_t i = 0; i < ARRAY_SIZE(prefixes); i++) {
		if (text_after(at, prefixes[i]))
			return at + strlen(prefixes[i]);
	}
	return at;
}

/* Parses one run of hex digits, and advances *@at. */
static int parse_hex(const char **at, struct bytes *bytes, struct text *why)
{
	const char *start = *at, *digits = skip_prefix(start), *end;
	size_t count, width;

	/* The 0 of a following 0x is no digit. */
	for (end = digits; isxdigit((u8)*end); end++) {
		if ((end - digits) % 2 == 0 && text_after(end, "0x"))
			break;
	}
	count = end - digits;
	width = count == 1 ? 1 : 2;
	if (!count)
		return text_reject(why, "'%.12s' is not hex; write bytes as 01 30 41, in quotes",
				   start);
	if (count % width)
		return text_reject(why, "'%.*s' has an odd number of hex digits",
				   (int)(end - start), start);
	for (; digits < end; digits += width) {
		if (append_byte(bytes, necmon_hex_get((const u8 *)digits, width), why))
			return -EINVAL;
	}
	*at = end + (tolower((u8)*end) == 'h');
	return 0;
}

/* Returns the next byte of some text. Unlike in C, \x takes two digits and no more. */
static int parse_character(const char **at)
{
	int byte = 0;

	for (size_t i = 0; i < ARRAY_SIZE(hex_escapes); i++) {
		const char *digits = text_after(*at, hex_escapes[i][0]);

		if (digits && isxdigit((u8)digits[0]) && isxdigit((u8)digits[1]) &&
		    text_after(digits + 2, hex_escapes[i][1])) {
			*at = digits + 2 + strlen(hex_escapes[i][1]);
			return necmon_hex_get((const u8 *)digits, 2);
		}
	}
	for (const struct necmon_name *escape = escapes; escape->name; escape++) {
		if (text_after(*at, escape->name)) {
			*at += strlen(escape->name);
			return escape->value;
		}
	}
	if (**at != '\\' || !strspn(*at + 1, "01234567"))
		return (u8)(*at)++[0];
	++*at;
	for (int digits = 0; digits < 3 && **at >= '0' && **at <= '7'; digits++)
		byte = byte * 8 + (*at)++[0] - '0';
	return byte;
}

/* Parses text, and advances *@at past the closing @quote, which may be the NUL. */
static int parse_text(const char **at, char quote, struct bytes *bytes, struct text *why)
{
	while (**at != quote) {
		if (!**at)
			return text_reject(why, "a closing %c is missing", quote);
		if (append_byte(bytes, parse_character(at), why))
			return -EINVAL;
	}
	*at += !!quote;
	return 0;
}

/* A line from a program may start with a call, as "port.write(". */
static const char *skip_calls(const char *at)
{
	for (;;) {
		const char *end = at += strspn(at, " ");

		while (isalpha((u8)*end) || *end == '.' || *end == '_')
			end++;
		if (*end != '(' || end - at < 3)
			return at;
		at = end + 1;
	}
}

int notation_parse(const char *word, enum notation notation, struct bytes *bytes, struct text *why)
{
	static const char *const quotes[NOTATIONS] = {
		[NOTATION_HEX] = "", [NOTATION_STRINGS] = "\"'", [NOTATION_AMX] = "'"
	};
	const char *at = skip_calls(word);
	int err = 0;

	*bytes = (struct bytes){};
	if (notation == NOTATION_TEXT)
		return parse_text(&at, '\0', bytes, why);
	while (*at && !err) {
		/* Python's b'' holds bytes. */
		const char *quote = at + (tolower((u8)*at) == 'b');

		if (*quote && strchr(quotes[notation], *quote)) {
			at = quote + 1;
			err = parse_text(&at, *quote, bytes, why);
		} else if (quote > at && strspn(quote, "\"'") && !bytes->size) {
			at = quote;
		} else if (strchr(SEPARATORS, *at) || (*quotes[notation] && strchr(JOINERS, *at))) {
			at++;
		} else {
			err = parse_hex(&at, bytes, why);
		}
	}
	return err;
}
