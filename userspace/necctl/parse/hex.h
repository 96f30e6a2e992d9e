/* SPDX-License-Identifier: GPL-2.0 */
/* A whole frame written in hex, as players and control systems spell it. Pure. */
#ifndef NECCTL_HEX_H
#define NECCTL_HEX_H

#include "text.h"

/**
 * hex_parse() - read and check a frame
 * @word: pairs of digits, run together or apart; each may have 0x, $, \x or % before it, or h after
 * @msg: where to
 * @why: what is wrong with it, and what would be right
 *
 * Return: 0 or -EINVAL.
 */
int hex_parse(const char *word, struct necmon_msg *msg, struct text *why);

/**
 * hex_spell() - write a frame out
 * @msg: its message
 *
 * Return: as "01 30 41 ...".
 */
struct text hex_spell(const struct necmon_msg *msg);

#endif
