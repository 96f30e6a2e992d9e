/* SPDX-License-Identifier: GPL-2.0 */
/* Sending one protocol command. These return 0 or a negative errno, and report nothing. */
#ifndef NECCTL_REQUEST_H
#define NECCTL_REQUEST_H

#include "lib/monitor.h"
#include "uapi/necmon.h"

/*
 * Starts a request with its first argument, of @digits hex digits; 0 if it has none.
 * necmon_msg_append() adds more.
 */
struct necmon_msg request_build(enum necmon_wire command, unsigned int digits, u32 argument);

/* As ipc_command(), with NECMON_F_REPEATABLE if the command's row in codec/wire.h says so. */
int request_send(const struct monitor *monitor, const struct necmon_msg *request, u32 flags,
		 struct necmon_msg *reply);

/* For a command whose reply has a result after its code. Returns -EOPNOTSUPP if that is not 0. */
int request_write(const struct monitor *monitor, const struct necmon_msg *request);

/* Whether @err concerns only this request, so that others to the display may still work. */
bool request_was_refused(int err);

#endif
