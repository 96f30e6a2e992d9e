// SPDX-License-Identifier: GPL-2.0
#include "base/job.h"
#include "controls/control_io.h"
#include "base/request.h"
#include "base/state.h"
#include "base/fail.h"

bool state_answers_settings(const struct monitor *monitor)
{
	struct control backlight = control_named("backlight");
	struct reading reading;

	return !control_io_read(monitor, &backlight, NECMON_F_FRESH | NECMON_F_UNEXPLAINED,
				&reading);
}

int state_check_on(const struct monitor *monitor, u32 flags)
{
	struct control power = control_named("power_mode");
	struct reading reading;
	int err = control_io_read(monitor, &power, flags, &reading);

	if (request_was_refused(err) && state_answers_settings(monitor))
		return 0;
	if (!err && reading.param.value != NECMON_POWER_ON)
		err = -EHOSTDOWN;
	return err;
}

/* A cached "on" will do, since a refusal would be explained. A cached "off" would end the job. */
int state_require_on(const struct monitor *monitor)
{
	u32 flags = monitor->power == NECMON_POWER_ON ? 0 : NECMON_F_FRESH;

	return fail_if(monitor, state_check_on(monitor, flags), NULL);
}

static int ask_text(const struct monitor *monitor, enum necmon_wire command, char *text)
{
	struct necmon_msg reply, request = request_build(command, 0, 0);
	int err = request_send(monitor, &request, NECMON_F_FRESH | NECMON_F_UNEXPLAINED, &reply);

	if (!err)
		necmon_reply_text(&reply, text);
	return request_was_refused(err) ? 0 : err;
}

int state_identify(struct monitor *monitor)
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

void state_refresh_online(struct monitor *monitors, int count)
{
	job_run(monitors, count, refresh_online, &monitors);
}
