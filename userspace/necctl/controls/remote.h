/* SPDX-License-Identifier: GPL-2.0 */
/* The keys of the remote control, and the TV channel. */
#ifndef NECCTL_REMOTE_H
#define NECCTL_REMOTE_H

#include "base/text.h"

extern const struct necmon_name remote_keys[];

/* The channel in a request or a reply, as "7.1"; or an empty text. */
const char *remote_format_channel(const struct necmon_msg *msg);

#endif
