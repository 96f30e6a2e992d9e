/* SPDX-License-Identifier: GPL-2.0 */
/* Converting text to plain ASCII, however an editor or a word processor saved it. No I/O. */
#ifndef NECMON_LIB_ENCODING_H
#define NECMON_LIB_ENCODING_H

#include "codec/portable.h"

/*
 * Decodes UTF-8, UTF-16, UTF-32 or a code page, with or without a byte-order mark. @text needs room
 * for @size + 1 bytes. Line ends become LF. Typographic spaces, dashes and quotes and full-width
 * characters become ASCII, a degree sign a space, and anything else unprintable @unknown.
 *
 * Returns false if the input holds a NUL or ends inside a character.
 */
bool encoding_to_ascii(const u8 *bytes, size_t size, char unknown, char *text);

/*
 * Converts an argument in place as a file would be, and strips outer spaces and quotes. A word that
 * would lose a character is left alone.
 */
void encoding_tidy_word(char *word);

#endif
