// SPDX-License-Identifier: GPL-2.0
#include "monitor/control_io.h"
#include "monitor/request.h"
#include "monitor/state.h"
#include "output/fail.h"
#include "output/progress.h"

bool state_answers_settings(const struct monitor *monitor)
{
	struct control backlight = control_named("backlight");
	struct reading reading;

	return !control_io_read(monitor, &backlight, true, &reading);
}

int state_require_on(const struct monitor *monitor)
{
	struct control power = control_named("power_mode");
	struct reading reading;
	int err = control_io_read(monitor, &power, true, &reading);

	if (request_was_refused(err) && state_answers_settings(monitor))
		return 0;
	if (!err && reading.param.value != NECMON_POWER_ON)
		err = -EHOSTDOWN;
	return fail_if(monitor, err, NULL);
}

void state_refresh_online(struct monitor *monitor)
{
	struct necmon_msg reply, request = request_build(NECMON_WIRE_POWER_STATUS, 0, 0);

	progress_show("%s: asking for its power mode", monitor_name(monitor).s);
	monitor->online = request_send(monitor, &request, NECMON_F_FRESH, &reply) != -ETIMEDOUT;
}
