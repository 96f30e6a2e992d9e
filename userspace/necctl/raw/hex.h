/* SPDX-License-Identifier: GPL-2.0 */
/* Converting a whole frame between text and a message. No I/O. */
#ifndef NECCTL_HEX_H
#define NECCTL_HEX_H

#include "base/text.h"

/*
 * Parses a frame in any enum notation, and checks it. A missing final CR is an error if @lacks_cr
 * is NULL, and otherwise sets it. Returns 0, or -EINVAL with the cause in @why.
 */
int hex_parse(const char *word, bool *lacks_cr, struct necmon_msg *msg, struct text *why);

/* As "01 30 41 ...". */
struct text hex_format(const struct necmon_msg *msg);

#endif
