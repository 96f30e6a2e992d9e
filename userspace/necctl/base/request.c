// SPDX-License-Identifier: GPL-2.0
#include "base/fail.h"
#include "base/ipc.h"
#include "base/job.h"
#include "base/request.h"

struct necmon_msg request_build(enum necmon_wire command, unsigned int digits, u32 argument)
{
	struct necmon_msg request;

	necmon_msg_command(&request, 0, command);
	necmon_msg_append(&request, digits, argument);
	return request;
}

/* Any other command is missing from some model. */
static bool is_optional(enum necmon_wire command)
{
	static const u8 universal[] = { NECMON_WIRE_POWER_STATUS, NECMON_WIRE_POWER_CONTROL,
					NECMON_WIRE_MODEL,	  NECMON_WIRE_SERIAL,
					NECMON_WIRE_DIAGNOSIS,	  NECMON_WIRE_TIMING,
					NECMON_WIRE_SAVE };

	return !memchr(universal, command, sizeof(universal));
}

bool request_is_documented(const struct monitor *monitor, enum necmon_wire command)
{
	return necmon_wire_cmds[command].manuals & monitor_generation(monitor);
}

/* Of the manuals between G3 and M we know only parts, so they do not show what a model lacks. */
bool request_is_too_new(const struct monitor *monitor, enum necmon_wire command)
{
	const struct necmon_wire_cmd *row = &necmon_wire_cmds[command];
	unsigned int generation = monitor_generation(monitor);

	if (generation == NECMON_GEN_G3)
		return row->manuals && !(row->manuals & generation);
	return generation == NECMON_GEN_EARLY && row->later;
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

int request_reply_status(const struct necmon_msg *request, const struct necmon_msg *reply)
{
	const struct necmon_wire_cmd *family = &necmon_wire_cmds[necmon_msg_family(request)];

	/* A few replies have it before their code. */
	if (necmon_msg_starts_with(reply, "0rC"))
		return necmon_msg_field(reply, 0, 2);
	return necmon_msg_field(reply,
				NECMON_CODE_DIGITS +
					(family->index_after_status ? 0 : family->index_digits),
				2);
}

int request_status(const struct monitor *monitor, const struct necmon_msg *request)
{
	struct necmon_msg reply;
	int result, err = request_send(monitor, request, 0, &reply);

	if (err)
		return err;
	result = request_reply_status(request, &reply);
	return result < 0 ? -EBADMSG : result;
}

int request_write(const struct monitor *monitor, const struct necmon_msg *request)
{
	int status = request_status(monitor, request);

	return status > 0 ? -EOPNOTSUPP : status;
}

int request_confirm_always(const struct monitor *monitor, int write_err,
			   int (*holds)(const struct monitor *monitor, void *context),
			   void *context)
{
	bool was_sent = !write_err || write_err == -ETIMEDOUT || write_err == -EBADMSG ||
			write_err == -EBUSY || (write_err == -EOPNOTSUPP && !ipc_lacks_command());
	int held = was_sent ? holds(monitor, context) : 0;
	struct bus bus;

	if (held > 0 || write_err)
		return held > 0 ? 0 : write_err;
	if (!held)
		held = ipc_get_bus(monitor->bus, &bus)	?:
			       job_sleep(bus.settle_ms) ?:
							  holds(monitor, context);
	return held > 0 ? 0 : held ?: -EIO;
}

int request_confirm(const struct monitor *monitor, int write_err,
		    int (*holds)(const struct monitor *monitor, void *context), void *context)
{
	if (!write_err && !ipc_verifies(monitor->bus))
		return 0;
	return request_confirm_always(monitor, write_err, holds, context);
}

bool request_was_refused(int err)
{
	return err == -EOPNOTSUPP || err == -EBUSY || err == -EHOSTDOWN || err == -ERANGE ||
	       err == -EINVAL || err == -EIO;
}

static int ask_text(const struct monitor *monitor, enum necmon_wire command, char *text)
{
	struct necmon_msg reply, request = request_build(command, 0, 0);
	int err = request_send(monitor, &request, NECMON_F_FRESH | NECMON_F_UNEXPLAINED, &reply);

	if (!err)
		necmon_reply_text(&reply, text);
	return request_was_refused(err) ? 0 : err;
}

int request_identify(struct monitor *monitor)
{
	return ask_text(monitor, NECMON_WIRE_MODEL, monitor->model) ?:
		       ask_text(monitor, NECMON_WIRE_SERIAL, monitor->serial);
}

static int refresh_online(const struct monitor *monitor, const void *context)
{
	struct necmon_msg reply, request = request_build(NECMON_WIRE_POWER_STATUS, 0, 0);
	struct monitor *const *monitors = context;

	job_expect(1, "power_mode");
	(*monitors)[monitor - *monitors].online = request_send(monitor, &request, NECMON_F_FRESH,
							       &reply) != -ETIMEDOUT;
	return 0;
}

void request_refresh_online(struct monitor *monitors, int count)
{
	job_run(monitors, count, refresh_online, &monitors);
}
