// SPDX-License-Identifier: GPL-2.0
#include "lib/ipc.h"
#include "monitor/request.h"

struct necmon_msg request_build(enum necmon_wire command, unsigned int digits, u32 argument)
{
	struct necmon_msg request;

	necmon_msg_command(&request, 0, command);
	necmon_msg_append(&request, digits, argument);
	return request;
}

int request_send(const struct monitor *monitor, const struct necmon_msg *request, u32 flags,
		 struct necmon_msg *reply)
{
	if (necmon_wire_cmds[necmon_msg_wire(request)].repeatable)
		flags |= NECMON_F_REPEATABLE;
	return ipc_command(monitor, request, flags, reply);
}

int request_write(const struct monitor *monitor, const struct necmon_msg *request)
{
	struct necmon_msg reply;
	int result, err = request_send(monitor, request, 0, &reply);

	if (err)
		return err;
	result = necmon_msg_field(&reply, NECMON_CODE_DIGITS, 2);
	if (result < 0)
		return -EBADMSG;
	return result ? -EOPNOTSUPP : 0;
}

bool request_was_refused(int err)
{
	return err == -EOPNOTSUPP || err == -EBUSY || err == -EHOSTDOWN || err == -ERANGE ||
	       err == -EINVAL || err == -EIO;
}
