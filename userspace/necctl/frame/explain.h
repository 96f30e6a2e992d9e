/* SPDX-License-Identifier: GPL-2.0 */
/* Any frame, in words. Pure. */
#ifndef NECCTL_EXPLAIN_H
#define NECCTL_EXPLAIN_H

#include "lib/text.h"

/**
 * explain_frame() - tell what a request or a reply says, except for a PIN
 * @msg: the message
 *
 * Return: printable ASCII, as "to display 1: set backlight (00-10) to 80".
 */
struct text explain_frame(const struct necmon_msg *msg);

/**
 * explain_outcome() - tell whether a request was carried out
 * @request: the request
 * @reply: its reply
 *
 * Return: 0; -EBUSY for NULL; -EOPNOTSUPP for a refusal; or -EBADMSG.
 */
int explain_outcome(const struct necmon_msg *request, const struct necmon_msg *reply);

#endif
