/* SPDX-License-Identifier: GPL-2.0 */
/* Explaining the frames of the commands that are controls, from the catalog. No I/O. */
#ifndef NECCTL_EXPLAIN_H
#define NECCTL_EXPLAIN_H

#include "base/text.h"

/* Returns an empty text for any other message. Sets @refused if it is a reply that says no. */
const char *explain_control(const struct necmon_msg *msg, bool *refused);

/* Explaining the body of a command or of its reply. No I/O. */

const char *explain_command(const struct necmon_msg *msg);

bool explain_command_is_refusal(const struct necmon_msg *reply);

/* Explaining any frame in words, for "raw". No I/O. */

/* Printable ASCII, as "to display 1: set backlight (00-10) to 80". It never shows a PIN. */
const char *explain_frame(const struct necmon_msg *msg);

/*
 * Returns 0 if @request was carried out, -EBUSY for a NULL reply, -EOPNOTSUPP for a refusal, or
 * -EBADMSG.
 */
int explain_outcome(const struct necmon_msg *request, const struct necmon_msg *reply);

#endif
