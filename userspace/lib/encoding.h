/* SPDX-License-Identifier: GPL-2.0 */
/* Text files as editors on any system save them. Pure. */
#ifndef NECMON_LIB_ENCODING_H
#define NECMON_LIB_ENCODING_H

#include "codec/portable.h"

/**
 * encoding_to_ascii() - decode UTF-8, UTF-16, UTF-32 or a code page, with a byte-order mark or not
 * @bytes: the file
 * @size: its size
 * @text: room for @size characters and a NUL. Every line ends with LF. Spaces, dashes, quotes and
 *	full-width characters become plain ones, a degree sign a space, and what else is not
 *	printable ASCII '?'.
 *
 * Return: false if it holds a NUL or ends within a character, and so is no text.
 */
bool encoding_to_ascii(const u8 *bytes, size_t size, char *text);

/**
 * encoding_tidy_word() - give an argument the spelling that it would have in a file
 * @word: made plain ASCII without outer spaces and quotes; left alone if that would lose anything
 */
void encoding_tidy_word(char *word);

#endif
