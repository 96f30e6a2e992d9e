/* SPDX-License-Identifier: GPL-2.0 */
/* Parsing bytes as manuals, programs and control systems write them. No I/O. */
#ifndef NECCTL_RAW_H
#define NECCTL_RAW_H

#include "base/text.h"

/*
 * @NOTATION_HEX: pairs of digits, run together or apart; each may have 0x, $, \x or % before it, or
 *   h after it
 * @NOTATION_TEXT: characters, among which \x01, \001, \r, $01, %01, <01> or <SOH> is one byte
 * @NOTATION_STRINGS: such text in quotes, as in C and Python, with hex between the strings
 * @NOTATION_AMX: likewise, but only single quotes hold text
 */
enum notation {
	NOTATION_HEX,
	NOTATION_TEXT,
	NOTATION_STRINGS,
	NOTATION_AMX,
	NOTATIONS
};

/* A frame that has not been checked yet. */
struct bytes {
	size_t size;
	u8 data[NECMON_FRAME_MAX];
};

/* Parses all of @word. Returns 0, or -EINVAL with the cause in @why. */
int notation_parse(const char *word, enum notation notation, struct bytes *bytes, const char **why);

/* Converting a whole frame between text and a message. No I/O. */

/*
 * Parses a frame in any enum notation, and checks it. A missing final CR is an error if @lacks_cr
 * is NULL, and otherwise sets it. Returns 0, or -EINVAL with the cause in @why.
 */
int hex_parse(const char *word, bool *lacks_cr, struct necmon_msg *msg, const char **why);

/* As "01 30 41 ...". */
const char *hex_format(const struct necmon_msg *msg);

#endif
