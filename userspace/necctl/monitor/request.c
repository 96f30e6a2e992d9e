// SPDX-License-Identifier: GPL-2.0
#include "lib/body.h"
#include "lib/ipc.h"
#include "monitor/request.h"

int request_read(const struct monitor *monitor, const char *body, struct necmon_msg *reply)
{
	struct necmon_msg request;

	text_command(&request, body);
	return ipc_command(monitor, &request, NECMON_F_REPEATABLE | NECMON_F_FRESH, reply);
}

int request_write(const struct monitor *monitor, const struct necmon_msg *request)
{
	struct necmon_msg reply;
	int result, err = ipc_command(monitor, request, NECMON_F_REPEATABLE, &reply);

	if (err)
		return err;
	result = necmon_msg_field(&reply, BODY_FIELDS, 2);
	if (result < 0)
		return -EBADMSG;
	return result ? -EOPNOTSUPP : 0;
}

bool request_was_refused(int err)
{
	return err == -EOPNOTSUPP || err == -EBUSY || err == -EHOSTDOWN || err == -ERANGE ||
	       err == -EINVAL || err == -EIO;
}
