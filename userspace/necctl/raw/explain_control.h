/* SPDX-License-Identifier: GPL-2.0 */
/* Explaining the frames of the commands that are controls, from the catalog. No I/O. */
#ifndef NECCTL_EXPLAIN_CONTROL_H
#define NECCTL_EXPLAIN_CONTROL_H

#include "base/text.h"

/* Returns an empty text for any other message. Sets @refused if it is a reply that says no. */
struct text explain_control(const struct necmon_msg *msg, bool *refused);

#endif
