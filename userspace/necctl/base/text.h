/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Strings: building them, and comparing them with what users type.
 *
 * Every string that a function of necctl returns is made here, and its caller does not free it. It
 * lasts until the task that made it ends (see job.h), or else until the program does. So a loop that
 * may run for long calls text_release().
 */
#ifndef NECCTL_TEXT_H
#define NECCTL_TEXT_H

#include <stdarg.h>
#include <sys/param.h>

#include "core/controls.h"

#define __printf(string, first) __attribute__((__format__(__printf__, string, first)))

/* Both end the program if there is no memory. A buffer is zeroed, and lasts as a string does. */
__printf(1, 2) char *text_format(const char *format, ...);
void *text_buffer(size_t size);

/* text_release() frees the strings that were made since text_mark(). */
const void *text_mark(void);
void text_release(const void *mark);

/* Replaces *@text with a longer string. */
__printf(2, 3) void text_add(const char **text, const char *format, ...);

/* Appends an item to a list, with @separator before it unless @text is empty. */
__printf(3, 4) void text_join(const char **text, const char *separator, const char *format, ...);

/* Replaces @why with an error message, and returns -EINVAL. */
__printf(2, 3) int text_reject(const char **why, const char *format, ...);

/* Bytes from a display as printable ASCII, up to a NUL and without white space around them. */
char *text_clean(const void *bytes, size_t count);

/* Strips white space from both ends, in place. Returns the new start. */
char *text_trim(char *string);

/* As text_trim(), and then strips a pair of quotes and the white space inside them. */
char *text_unquote(char *string);

/*
 * Turns the dashes, quotes and spaces of a mail or a word processor into ASCII, and tabs into spaces.
 * Other bytes stay as they are.
 */
char *text_plain(const char *string);

/* An argument as text_plain() and then text_unquote() leave it. */
char *text_tidy_word(const char *word);

/*
 * For a line of a file, without its comment. Returns 0 if it is printable ASCII, or else -EINVAL with
 * the cause and the cure in @why.
 */
int text_check_ascii(const char *line, const char **why);

/* Makes one word of a list such as "mon - wed, sat". */
char *text_strip_list_spaces(const char *line);

/* Returns what follows @prefix, which matches in any letter case; or NULL. */
const char *text_after(const char *string, const char *prefix);

/*
 * Parses a decimal number and advances *@string. Returns -1 if there is none, or if it exceeds
 * @max.
 */
long long text_parse_uint(const char **string, u32 max);

/*
 * Returns the value of the name that matches @word as in text_match(), or -1. @names may be NULL.
 */
int text_lookup(const struct necmon_name *names, const char *word);

/* Returns the first name of @value, or NULL. @names may be NULL. */
const char *text_name(const struct necmon_name *names, unsigned int value);

const char *text_name_or_number(const struct necmon_name *names, unsigned int value);

/* Compares two names, ignoring letter case and the difference between '-', '_' and ' '. */
bool text_match(const char *a, const char *b);

/*
 * Formats a message for the terminal. Messages quote files and arguments, so control characters
 * become '?'.
 */
__printf(1, 0) const char *text_vformat_safe(const char *format, va_list args);

/*
 * Finds the name that a mistyped word was meant to be, for "did you mean". Set @word and zero the
 * rest. @best is the nearest candidate so far, or NULL if none was near.
 */
struct guess {
	const char *word;
	const char *best;
	size_t distance;
};

/* @candidate must outlive @guess. */
void guess_consider(struct guess *guess, const char *candidate);

#endif
