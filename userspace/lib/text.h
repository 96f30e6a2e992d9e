/* SPDX-License-Identifier: GPL-2.0 */
/* Strings of bounded size: building them, and comparing what users type. Pure. */
#ifndef NECMON_LIB_TEXT_H
#define NECMON_LIB_TEXT_H

#include <stdarg.h>
#include <sys/param.h>

#include "core/controls.h"

#define __printf(string, first) __attribute__((__format__(__printf__, string, first)))

/**
 * struct text - a string that is cut short when it is full; zero it first
 * @s: the characters
 */
struct text {
	char s[1024];
};

/**
 * text_format() - make a text
 * @format: as for printf()
 *
 * Return: the text.
 */
__printf(1, 2) struct text text_format(const char *format, ...);

/**
 * text_add() - append to a text
 * @text: the text
 * @format: as for printf()
 */
__printf(2, 3) void text_add(struct text *text, const char *format, ...);

/**
 * text_join() - append an item of a list to a text
 * @text: the text
 * @separator: what goes first, unless the text is empty
 * @format: as for printf()
 */
__printf(3, 4) void text_join(struct text *text, const char *separator, const char *format, ...);

/**
 * text_reject() - say what is wrong with some input
 * @why: the text to replace
 * @format: as for printf()
 *
 * Return: -EINVAL.
 */
__printf(2, 3) int text_reject(struct text *why, const char *format, ...);

/**
 * text_trim() - cut the white space off both ends of a string
 * @string: the string, which is changed
 *
 * Return: its new start.
 */
char *text_trim(char *string);

/* As text_trim(), and then also a pair of quotes and the white space within them. */
char *text_unquote(char *string);

/**
 * text_after() - look for a prefix, in any letter case
 * @string: the string
 * @prefix: the prefix
 *
 * Return: what follows it, or NULL.
 */
const char *text_after(const char *string, const char *prefix);

/**
 * text_parse_uint() - read a decimal number off the front of a string
 * @string: the string; moved behind the digits
 * @max: the highest number to accept
 *
 * Return: the number, or -1 if there is none or it is too high.
 */
long long text_parse_uint(const char **string, u32 max);

/**
 * text_lookup() - find a name in a list, in any letter case, with '-' standing for '_'
 * @names: the list, or NULL
 * @word: the name
 *
 * Return: its value, or -1.
 */
int text_lookup(const struct necmon_name *names, const char *word);

/**
 * text_name() - find the first name of a value in a list
 * @names: the list, or NULL
 * @value: the value
 *
 * Return: the name, or NULL.
 */
const char *text_name(const struct necmon_name *names, unsigned int value);

/**
 * text_match() - compare names as text_lookup() does
 * @a: one
 * @b: the other
 *
 * Return: true if they are the same.
 */
bool text_match(const char *a, const char *b);

__printf(1, 0) struct text text_vformat_safe(const char *format, va_list args);

#endif
