// SPDX-License-Identifier: GPL-2.0
/* doctor's checks of one display. */
#include "base/fail.h"
#include "base/job.h"
#include "base/request.h"
#include "bus/doctor.h"
#include "controls/io.h"

void check_answer(const struct monitor *monitor)
{
	struct control power = control_named("power_mode"), standby = control_named("standby_mode");
	const char *name = monitor_name(monitor);
	struct reading reading;
	int err;

	job_expect(2, NULL);
	err = control_read(monitor, &power, NECMON_F_FRESH, &reading);
	if (err == -EINTR)
		return;
	if (request_was_refused(err) && monitor_answers_settings(monitor)) {
		finding(WARNING, "display", "%s (%s) is on, but does not tell its power mode", name,
			monitor->model);
		return;
	}
	if (err) {
		finding(PROBLEM, "display", "%s: %s", name, fail_explain(monitor, err));
		return;
	}
	finding(OK, "display", "%s (%s) answers, and is %s", name, monitor->model, reading.text);
	if (reading.param.value == NECMON_POWER_ON &&
	    !control_read(monitor, &standby, NECMON_F_UNEXPLAINED, &reading) &&
	    text_match(reading.text, "eco"))
		finding(WARNING, "display",
			"%s is set to eco standby, in which it may not hear 'power on'; run 'necctl -b %d -m %u set standby_mode normal --force'",
			name, monitor->bus, monitor->id);
	check_compute_module(monitor);
}
