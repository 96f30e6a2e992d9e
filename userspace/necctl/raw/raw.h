/* SPDX-License-Identifier: GPL-2.0 */
/* Whole frames as users write them. No I/O. */
#ifndef NECCTL_RAW_H
#define NECCTL_RAW_H

#include "base/text.h"

/*
 * Parses a frame in hex, or as text with escapes, and checks it. A missing final CR is an error if
 * @lacks_cr is NULL, and otherwise sets it. Returns 0, or -EINVAL with the cause in @why.
 */
int hex_parse(const char *word, bool *lacks_cr, struct necmon_msg *msg, const char **why);

/* As "01 30 41 ...". */
const char *hex_format(const struct necmon_msg *msg);

#endif
