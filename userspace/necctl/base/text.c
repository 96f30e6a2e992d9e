// SPDX-License-Identifier: GPL-2.0
#include <iconv.h>
#include <limits.h>
#include <sys/param.h>
#include <wchar.h>

#include <err.h>
#include <stdlib.h>

#include "base/text.h"

static __thread struct kept {
	struct kept *older;
	char *string;
} * newest;

static void *need(void *memory)
{
	if (!memory)
		err(EXIT_FAILURE, NULL);
	return memory;
}

static char *keep(char *string)
{
	struct kept *kept = need(malloc(sizeof(*kept)));

	*kept = (struct kept){ newest, need(string) };
	newest = kept;
	return string;
}

const void *text_mark(void)
{
	return newest;
}

void text_release(const void *mark)
{
	while (newest != mark) {
		struct kept *older = newest->older;

		free(newest->string);
		free(newest);
		newest = older;
	}
}

void *text_buffer(size_t size)
{
	return keep(calloc(size, 1));
}

static __printf(1, 0) char *vformat(const char *format, va_list args)
{
	char *string;

	return keep(vasprintf(&string, format, args) < 0 ? NULL : string);
}

char *text_format(const char *format, ...)
{
	va_list args;
	char *text;

	va_start(args, format);
	text = vformat(format, args);
	va_end(args);
	return text;
}

void text_add(const char **text, const char *format, ...)
{
	va_list args;

	va_start(args, format);
	*text = text_format("%s%s", *text, vformat(format, args));
	va_end(args);
}

void text_join(const char **text, const char *separator, const char *format, ...)
{
	va_list args;

	va_start(args, format);
	*text = text_format("%s%s%s", *text, **text ? separator : "", vformat(format, args));
	va_end(args);
}

int text_reject(const char **why, const char *format, ...)
{
	va_list args;

	va_start(args, format);
	*why = vformat(format, args);
	va_end(args);
	return -EINVAL;
}

char *text_clean(const void *bytes, size_t count)
{
	char *text = text_buffer(count + 1);

	necmon_text_clean(bytes, count, text, count + 1);
	return text;
}

char *text_trim(char *string)
{
	size_t len = strlen(string);

	while (len && isspace((u8)string[len - 1]))
		string[--len] = '\0';
	while (isspace((u8)*string))
		string++;
	return string;
}

char *text_unquote(char *string)
{
	size_t len;

	string = text_trim(string);
	len = strlen(string);
	if (len < 2 || !strchr("\"'", *string) || string[len - 1] != *string)
		return string;
	string[len - 1] = '\0';
	return text_trim(string + 1);
}

char *text_strip_list_spaces(const char *line)
{
	char *text = text_buffer(strlen(line) + 1), *end = text;
	char last = ' ';

	for (; *line; line++) {
		char next = line[strspn(line, " \t")];

		if (next != *line && (last == ',' || last == '-' || next == ',' || next == '-'))
			continue;
		last = *line;
		*end++ = last;
	}
	return text;
}

const char *text_after(const char *string, const char *prefix)
{
	size_t len = strlen(prefix);

	return strncasecmp(string, prefix, len) ? NULL : string + len;
}

long long text_parse_uint(const char **string, u32 max)
{
	long long number = 0;

	if (!isdigit((u8)(*string)[0]))
		return -1;
	for (; isdigit((u8)(*string)[0]); ++*string) {
		if (number <= max)
			number = number * 10 + **string - '0';
	}
	return number <= max ? number : -1;
}

static int fold(char c)
{
	return c == '-' || c == ' ' ? '_' : tolower((u8)c);
}

bool text_match(const char *a, const char *b)
{
	for (; *a && fold(*a) == fold(*b); b++)
		a++;
	return !*a && !*b;
}

int text_lookup(const struct necmon_name *names, const char *word)
{
	for (; names && names->name; names++) {
		if (text_match(names->name, word))
			return names->value;
	}
	return -1;
}

const char *text_name(const struct necmon_name *names, unsigned int value)
{
	for (; names && names->name; names++) {
		if (names->value == value)
			return names->name;
	}
	return NULL;
}

const char *text_name_or_number(const struct necmon_name *names, unsigned int value)
{
	const char *name = text_name(names, value);

	return name ? text_format("%s", name) : text_format("%u", value);
}

const char *text_vformat_safe(const char *format, va_list args)
{
	char *text = vformat(format, args);

	for (u8 *at = (u8 *)text; *at; at++) {
		if (at[0] == 0xc2 && at[1] >= 0x80 && at[1] < 0xa0)
			at[0] = at[1] = '?';
		else if (iscntrl(*at))
			*at = '?';
	}
	return text;
}

#define WORD_MAX  40
#define TYPOS_MAX 3

/* The number of insertions, deletions, changes and swaps. It stops counting past @limit. */
static size_t edit_distance(const char *a, const char *b, size_t limit)
{
	size_t a_len = strnlen(a, WORD_MAX), b_len = strnlen(b, WORD_MAX);
	u8 cost[WORD_MAX + 1][WORD_MAX + 1];

	if (a_len > b_len + limit || b_len > a_len + limit)
		return limit + 1;
	for (size_t j = 0; j <= b_len; j++)
		cost[0][j] = j;
	for (size_t i = 1; i <= a_len; i++) {
		size_t least = i;

		cost[i][0] = i;
		for (size_t j = 1; j <= b_len; j++) {
			size_t best = MIN(cost[i - 1][j], cost[i][j - 1]) + 1;

			best = MIN(best, cost[i - 1][j - 1] + (size_t)(a[i - 1] != b[j - 1]));
			if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
				best = MIN(best, cost[i - 2][j - 2] + 1U);
			cost[i][j] = best;
			least = MIN(least, best);
		}
		if (least > limit)
			return least;
	}
	return cost[a_len][b_len];
}

void guess_consider(struct guess *guess, const char *candidate)
{
	size_t distance, len = strnlen(guess->word, WORD_MAX), near = MIN(len / 4 + 1, TYPOS_MAX);
	char word[WORD_MAX + 1] = "";

	for (size_t i = 0; i < len; i++)
		word[i] = (char)tolower((u8)guess->word[i]);
	distance = edit_distance(word, candidate, near);
	if (len > 2 && !strncmp(candidate, word, len))
		distance = MIN(distance, near);
	if (distance <= near && distance < len && (!guess->best || distance < guess->distance)) {
		guess->best = candidate;
		guess->distance = distance;
	}
}

/* Returns the length of the UTF-8 character at @string, or 0 if there is none. */
static size_t decode_character(const char *string, wchar_t *character)
{
	static iconv_t from_utf8;
	size_t in_left = strnlen(string, MB_LEN_MAX), out_left = sizeof(*character);
	char *in = (char *)string, *out = (char *)character;

	from_utf8 = from_utf8 ?: iconv_open("WCHAR_T", "UTF-8");
	iconv(from_utf8, &in, &in_left, &out, &out_left);
	return in - string;
}

/* Returns the ASCII that @character stands for; or 0 if it stands for nothing, or -1. */
static int plain_character(wchar_t character)
{
	static const struct {
		const wchar_t *characters;
		char plain;
	} marks[] = {
		{ L"\u2010\u2011\u2012\u2013\u2014\u2015\u2212", '-' },
		{ L"\u2018\u2019\u201a\u201b", '\'' },
		{ L"\u201c\u201d\u201e\u201f", '"' },
		{ L"\u00a0\u202f\u3000", ' ' },
		{ L"\u2000\u2001\u2002\u2003\u2004\u2005\u2006\u2007\u2008\u2009\u200a", ' ' },
		/* The signs in "3 x 3" and "50 degrees C"; a zero-width space and a byte order mark. */
		{ L"\u00d7", 'x' },
		{ L"\u00b0", ' ' },
		{ L"\u200b\ufeff", 0 },
	};

	/* The full-width forms of ASCII, which a Japanese keyboard types. */
	if (character >= 0xff01 && character <= 0xff5e)
		return character - 0xff01 + '!';
	for (size_t i = 0; i < ARRAY_SIZE(marks); i++) {
		if (wcschr(marks[i].characters, character))
			return marks[i].plain;
	}
	return -1;
}

char *text_plain(const char *string)
{
	char *text = text_buffer(strlen(string) + 1), *end = text;

	while (*string) {
		wchar_t character;
		size_t len = isascii(*string) ? 0 : decode_character(string, &character);
		int plain = len ? plain_character(character) : -1;

		if (plain > 0)
			*end++ = (char)plain;
		else if (plain < 0)
			*end++ = (char)(strchr("\t\f", *string) ? ' ' : *string);
		string += plain < 0 ? 1 : len;
	}
	return text;
}

char *text_tidy_word(const char *word)
{
	return text_unquote(text_plain(word));
}

int text_check_ascii(const char *line, const char **why)
{
	wchar_t character;
	size_t len;

	while (isascii(*line) && isprint(*line))
		line++;
	if (!*line)
		return 0;
	if (isascii(*line))
		return text_reject(why, "the control character 0x%02x is not allowed here", *line);
	len = decode_character(line, &character);
	if (len)
		return text_reject(why, "'%.*s' (U+%04X) is allowed only in a comment; use ASCII",
				   (int)len, line, character);
	return text_reject(
		why,
		"this is not UTF-8; if Windows saved the file, convert it with 'iconv -f WINDOWS-1252 -t UTF-8'");
}
