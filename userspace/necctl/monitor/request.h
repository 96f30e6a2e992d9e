/* SPDX-License-Identifier: GPL-2.0 */
/* Sending one protocol command. Nothing here reports a failure. */
#ifndef NECCTL_REQUEST_H
#define NECCTL_REQUEST_H

#include "lib/monitor.h"
#include "uapi/necmon.h"

struct necmon_msg request_build(enum necmon_wire command, unsigned int digits, u32 argument);

int request_send(const struct monitor *monitor, const struct necmon_msg *request, u32 flags,
		 struct necmon_msg *reply);

/**
 * request_write() - send a command whose reply has a result behind its code; reports nothing
 * @monitor: to whom
 * @request: the command, which must be safe to repeat
 *
 * Return: 0, -EOPNOTSUPP if the result is not success, or another negative errno.
 */
int request_write(const struct monitor *monitor, const struct necmon_msg *request);

/**
 * request_was_refused() - whether a failure is about one request, so that others may still work
 * @err: a negative errno
 *
 * Return: true if so.
 */
bool request_was_refused(int err);

#endif
