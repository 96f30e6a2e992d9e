// SPDX-License-Identifier: GPL-2.0
#include "lib/clock.h"
#include "lib/command.h"
#include "lib/ipc.h"
#include "monitor/request.h"

struct necmon_msg request_build(enum necmon_wire command, unsigned int digits, u32 argument)
{
	struct necmon_msg request;

	necmon_msg_command(&request, 0, command);
	necmon_msg_append(&request, digits, argument);
	return request;
}

/* Besides the later commands, these are missing from some models of every generation. */
static bool is_optional(enum necmon_wire command)
{
	static const u8 others[] = { NECMON_WIRE_KEY,		NECMON_WIRE_CAPABILITIES,
				     NECMON_WIRE_SCHEDULE_READ, NECMON_WIRE_SCHEDULE_READ_OLD,
				     NECMON_WIRE_CHANNEL_READ,	NECMON_WIRE_CHANNEL_WRITE };

	return necmon_wire_cmds[command].later || memchr(others, command, sizeof(others));
}

bool request_is_documented(const struct monitor *monitor, enum necmon_wire command)
{
	return necmon_wire_cmds[command].manuals & monitor_generation(monitor);
}

bool request_is_likely(const struct monitor *monitor, enum necmon_wire command)
{
	const unsigned int fully_known = NECMON_GEN_G3 | NECMON_GEN_M;
	const struct necmon_wire_cmd *row = &necmon_wire_cmds[command];
	unsigned int generation = monitor_generation(monitor);

	if (!row->later || row->manuals & generation)
		return true;
	return generation != NECMON_GEN_EARLY && !(generation & fully_known && row->manuals);
}

int request_send(const struct monitor *monitor, const struct necmon_msg *request, u32 flags,
		 struct necmon_msg *reply)
{
	enum necmon_wire command = necmon_msg_wire(request);

	if (necmon_wire_cmds[command].repeatable)
		flags |= NECMON_F_REPEATABLE;
	if (monitor->id && is_optional(command))
		flags |= NECMON_F_OPTIONAL;
	return ipc_command(monitor, request, flags, reply);
}

int request_status(const struct monitor *monitor, const struct necmon_msg *request)
{
	struct necmon_msg reply;
	int result, err = request_send(monitor, request, 0, &reply);

	if (err)
		return err;
	result = command_status(request, &reply);
	return result < 0 ? -EBADMSG : result;
}

int request_write(const struct monitor *monitor, const struct necmon_msg *request)
{
	int status = request_status(monitor, request);

	return status > 0 ? -EOPNOTSUPP : status;
}

int request_clock(const struct monitor *monitor, struct tm *time)
{
	struct necmon_msg reply, request = request_build(NECMON_WIRE_CLOCK_READ, 0, 0);
	int err = request_send(monitor, &request, NECMON_F_FRESH, &reply);

	return err || clock_decode(&reply, NECMON_CODE_DIGITS, time) ? err : -EBADMSG;
}

bool request_was_refused(int err)
{
	return err == -EOPNOTSUPP || err == -EBUSY || err == -EHOSTDOWN || err == -ERANGE ||
	       err == -EINVAL || err == -EIO;
}
