/* SPDX-License-Identifier: GPL-2.0 */
/* Explaining any frame in words. No I/O. */
#ifndef NECCTL_EXPLAIN_H
#define NECCTL_EXPLAIN_H

#include "base/text.h"

/* Printable ASCII, as "to display 1: set backlight (00-10) to 80". It never shows a PIN. */
const char *explain_frame(const struct necmon_msg *msg);

/*
 * Returns 0 if @request was carried out, -EBUSY for a NULL reply, -EOPNOTSUPP for a refusal, or
 * -EBADMSG.
 */
int explain_outcome(const struct necmon_msg *request, const struct necmon_msg *reply);

#endif
