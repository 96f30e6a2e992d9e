/* SPDX-License-Identifier: GPL-2.0 */
/* A whole frame written out, as players and control systems spell it. Pure. */
#ifndef NECCTL_HEX_H
#define NECCTL_HEX_H

#include "lib/text.h"

/**
 * hex_parse() - read and check a frame
 * @word: in any &enum notation
 * @lacks_cr: set to whether its last byte is missing; NULL makes that a mistake
 * @msg: where to
 * @why: what is wrong with it, and what would be right
 *
 * Return: 0 or -EINVAL.
 */
int hex_parse(const char *word, bool *lacks_cr, struct necmon_msg *msg, struct text *why);

/**
 * hex_format() - write a frame out
 * @msg: its message
 *
 * Return: as "01 30 41 ...".
 */
struct text hex_format(const struct necmon_msg *msg);

#endif
