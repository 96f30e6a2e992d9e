// SPDX-License-Identifier: GPL-2.0
/* One check of one display: its power, as power_hours say, and then restore. */
#include <stdlib.h>

#include "base/fail.h"
#include "base/file.h"
#include "base/job.h"
#include "base/report.h"
#include "base/request.h"
#include "base/targets.h"
#include "controls/io.h"
#include "keep/keep.h"
#include "profile/apply.h"

#define LOCK_WAIT_MS 60000

struct check {
	const struct wanted *wanted;
	int power;
	int *result;
};

int check_wanted_power(const struct profile *profile, const struct monitor *monitor, time_t when)
{
	const struct hours *hours = profile_hours(profile, monitor);
	struct tm local;

	if (!hours || !localtime_r(&when, &local))
		return 0;
	return hours_contain(hours, &local) ? NECMON_POWER_ON : NECMON_POWER_OFF;
}

static bool is_ever_off(const struct hours *hours)
{
	for (int minute = 0; hours && minute < 7 * 24 * 60; minute++) {
		struct tm local = { .tm_wday = minute / (24 * 60),
				    .tm_hour = minute / 60 % 24,
				    .tm_min = minute % 60 };

		if (!hours_contain(hours, &local))
			return true;
	}
	return false;
}

/* The overlay and "attach --watchdog" name that display. Without them, its input gives it away. */
static bool holds_this_computer(const struct monitor *monitor)
{
	struct control input = control_named("input");
	struct monitor whole_bus = { .bus = monitor->bus };

	if (watchdog_is_on(&whole_bus))
		return watchdog_is_on(monitor);
	return strstr(file_read("/sys/firmware/devicetree/base/model"), "Compute Module") &&
	       monitor->input >= 0 &&
	       !strcmp(value_format(&input, monitor->input), "compute_module");
}

static const char *why_hours_are_refused(const struct profile *profile,
					 const struct monitor *monitor)
{
	if (!holds_this_computer(monitor) || !is_ever_off(profile_hours(profile, monitor)))
		return NULL;
	return "power_hours is refused: this display holds this computer, so switching it off can end the player, and then nothing switches it on again; give it 'power_hours = none', and use its own timer, as in 'schedule1 = on 07:30 off 22:00'";
}

static const char *why_id_is_refused(const struct wanted *wanted, const struct monitor *monitor)
{
	struct ids ids = profile_ids(&wanted->profile);
	struct bus *buses = NULL;
	int count = !wanted->bus && ids_has(&ids, monitor->id) ? ipc_list_buses(&buses) : 0;

	free(buses);
	if (count < 2)
		return NULL;
	return text_format(
		"there are several buses, so [monitor %u] may mean another display; use labels in the file, or say which bus with -b",
		monitor->id);
}

const char *check_why_refused(const struct wanted *wanted, const struct monitor *monitor)
{
	return why_id_is_refused(wanted, monitor) ?:
						    why_hours_are_refused(&wanted->profile, monitor);
}

/*
 * Returns the display's power mode, or a negative errno. Many are silent while off, and the driver
 * knows whether this one fell silent after "off".
 */
static int read_power(struct monitor *monitor)
{
	int err = monitor_check_on(monitor, NECMON_F_FRESH);
	int gone = ipc_get_monitor(monitor);

	if (gone || !err)
		return gone ?: NECMON_POWER_ON;
	if (err == -EHOSTDOWN && monitor->power > NECMON_POWER_ON)
		return monitor->power;
	if ((err == -ETIMEDOUT || err == -EBUSY) && monitor->power == NECMON_POWER_OFF)
		return NECMON_POWER_OFF;
	return err;
}

/* @mode may be a negative errno: a display that is silent may still hear "on". */
static int switch_power(const struct monitor *monitor, int mode, int wanted)
{
	struct control power = control_named("power_mode");

	if (control_write(monitor, &power, wanted, CHECK_NEVER))
		return CHECK_FAILED;
	report_line("%s: power_mode: %s -> %s", monitor_title(monitor),
		    mode < 0 ? "unknown" : value_format(&power, mode),
		    value_format(&power, wanted));
	return CHECK_CHANGED | (wanted == NECMON_POWER_ON ? CHECK_SWITCHED_ON : 0);
}

/* The lock ends with this process. */
static int lock_display(const struct monitor *monitor)
{
	int err = targets_lock(monitor, LOCK_WAIT_MS);

	return err == -EBUSY ? fail_on(monitor, err, "another program is working on it") : err;
}

static int restore(const struct profile *profile, const struct monitor *monitor)
{
	struct restored restored = {};
	int err = lock_display(monitor) ?:
			  restore_display(monitor, profile, RESTORE_NO_TOTALS, &restored);

	return (err || restored.failed ? CHECK_FAILED : 0) |
	       (restored.changed ? CHECK_CHANGED : 0) | (err ? 0 : CHECK_COMPLETE);
}

static int refuse(const struct monitor *monitor, const char *why)
{
	fail_report(monitor, -EINVAL, "%s", why);
	return CHECK_FAILED;
}

static int check_power_and_settings(const struct wanted *wanted, struct monitor monitor, int power)
{
	struct control input = control_named("input");
	const char *why = why_id_is_refused(wanted, &monitor);
	struct reading reading;
	int mode, result = 0;

	if (why)
		return refuse(&monitor, why);
	mode = read_power(&monitor);
	/* holds_this_computer() needs the input, which polling may not have read yet. */
	if (power == NECMON_POWER_OFF && mode == NECMON_POWER_ON &&
	    !control_read(&monitor, &input, NECMON_F_FRESH, &reading))
		monitor.input = reading.param.value;
	why = why_hours_are_refused(&wanted->profile, &monitor);
	if (why) {
		result = refuse(&monitor, why);
		power = 0;
	}

	if (power == NECMON_POWER_ON && (mode == -ETIMEDOUT || request_was_refused(mode)))
		return switch_power(&monitor, mode, power);
	if (mode < 0) {
		fail_report_errno(&monitor, mode, NULL);
		return CHECK_FAILED;
	}
	if (power && mode != power)
		return switch_power(&monitor, mode, power);
	return result | (mode == NECMON_POWER_ON ? restore(&wanted->profile, &monitor) : 0);
}

static int run_check(const struct monitor *monitor, const void *context)
{
	const struct check *check = context;

	*check->result = check_power_and_settings(check->wanted, *monitor, check->power);
	return 0;
}

int check_display(const struct wanted *wanted, const struct monitor *monitor, int power)
{
	int result = CHECK_FAILED;

	job_run(monitor, 1, run_check, &(struct check){ wanted, power, &result });
	return result;
}
