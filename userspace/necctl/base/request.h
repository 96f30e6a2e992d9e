/* SPDX-License-Identifier: GPL-2.0 */
/* Sending one protocol command. These return 0 or a negative errno, and report nothing. */
#ifndef NECCTL_REQUEST_H
#define NECCTL_REQUEST_H

#include "base/ipc.h"
#include "uapi/necmon.h"

/*
 * Starts a request with its first argument, of @digits hex digits; 0 if it has none.
 * necmon_msg_append() adds more.
 */
struct necmon_msg request_build(enum necmon_wire command, unsigned int digits, u32 argument);

/* Whether the manual of the display's model has this later command. */
bool request_is_documented(const struct monitor *monitor, enum necmon_wire command);

/* Whether the command came after the display's generation. Any other is worth asking for. */
bool request_is_too_new(const struct monitor *monitor, enum necmon_wire command);

/*
 * As ipc_command(), with NECMON_F_REPEATABLE if the command's row in codec/wire.h says so, and
 * NECMON_F_OPTIONAL if some models lack it.
 */
int request_send(const struct monitor *monitor, const struct necmon_msg *request, u32 flags,
		 struct necmon_msg *reply);

/* Returns the status in the reply to @request, where 0 is success; or -1 if it has none. */
int request_reply_status(const struct necmon_msg *request, const struct necmon_msg *reply);

/* For a command whose reply has a status. Returns that, where 0 is success; or a negative errno. */
int request_status(const struct monitor *monitor, const struct necmon_msg *request);

/* The same, but any status other than 0 is -EOPNOTSUPP. */
int request_write(const struct monitor *monitor, const struct necmon_msg *request);

/*
 * Decides the outcome of a write that has ended with @write_err, by what the display then holds.
 * @holds reads it, and returns 1 if it has the value, 0 if not, or a negative errno. Returns 0, an
 * error of the write or the read, or -EIO if the write was acknowledged and two reads differ.
 */
int request_confirm(const struct monitor *monitor, int write_err,
		    int (*holds)(const struct monitor *monitor, void *context), void *context);

/* The same, whether or not the user wants writes confirmed. */
int request_confirm_always(const struct monitor *monitor, int write_err,
			   int (*holds)(const struct monitor *monitor, void *context),
			   void *context);

/* Whether @err concerns only this request, so that others to the display may still work. */
bool request_was_refused(int err);

/*
 * Asks for the model and serial number, and updates them in @monitor. What the display refuses to
 * tell stays as it was. Returns 0, or a negative errno that it does not report.
 */
int request_identify(struct monitor *monitor);

/* Runs a job that updates "online" in each of @monitors, since the last poll may be old. */
void request_refresh_online(struct monitor *monitors, int count);

#endif
