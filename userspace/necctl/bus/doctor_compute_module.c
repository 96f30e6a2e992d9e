// SPDX-License-Identifier: GPL-2.0
/* doctor's checks of the display that holds this computer: its watchdog, shutdown signal and fan. */
#include <stdlib.h>

#include "base/fail.h"
#include "base/file.h"
#include "base/job.h"
#include "bus/doctor.h"
#include "bus/holder.h"
#include "controls/io.h"

/* NEC's own setup asks for no shorter watchdog period. */
#define PERIOD_MIN_S 30
/* For a longer timeout, the kernel sends keep-alives of its own. */
#define PERIOD_MAX_S 300

/*
 * The settings of the display that holds this computer. Each is bad below @least, in the units of
 * "get". @better is what to set it to.
 */
static const struct rule {
	const char *control;
	const char *subject;
	enum level level;
	int least;
	int better;
	const char *good;
	const char *bad;
} rules[] = {
	{ "cm_may_control", "control", PROBLEM, 1, 1, "has monitor control on",
	  "has monitor control off, so it may ignore this computer and its keep-alives" },
	{ "cm_watchdog_grace", "watchdog", WARNING, 120, 300, NULL,
	  "has a short start-up time, so after a restart its watchdog may fire during the boot" },
	{ "cm_shutdown_signal", "shutdown", WARNING, 1, 1, "gives the shutdown signal",
	  "gives no shutdown signal, so it cuts this computer's power without warning" },
	{ "cm_off_delay", "shutdown", WARNING, 30, 60, NULL,
	  "has no power-off delay, so it leaves this computer no time to shut down" },
};

/* Returns the value as "get" prints it, or a negative errno, which it reports. */
static int read_setting(const struct monitor *monitor, const char *name, const char *subject)
{
	struct control control = control_named(name);
	struct reading reading;
	int err = control_read(monitor, &control, NECMON_F_FRESH, &reading);

	if (!err)
		return (int)strtol(reading.text, NULL, 10);
	if (err != -EINTR)
		finding(WARNING, subject, "%s: cannot check %s: %s", monitor_title(monitor), name,
			fail_explain(monitor, err));
	return err;
}

static void check_rule(const struct monitor *monitor, const struct rule *rule)
{
	int value = read_setting(monitor, rule->control, rule->subject);
	struct control control = control_named(rule->control);
	const char *name = monitor_title(monitor);

	if (value >= rule->least && rule->good)
		finding(OK, rule->subject, "%s %s", name, rule->good);
	if (value >= 0 && value < rule->least)
		finding(rule->level, rule->subject, "%s %s; run '%s set %s %d%s'", name, rule->bad,
			necctl_for(monitor), rule->control, rule->better,
			control.row->traits & CUTS_LINK ? " --force" : "");
}

static void check_period(const struct monitor *monitor, const char *device)
{
	int period = read_setting(monitor, "cm_watchdog_period", "watchdog");
	long timeout = MIN(strtol(file_read("/sys/class/watchdog/%s/timeout", device), NULL, 10),
			   PERIOD_MAX_S);
	const char *name = monitor_title(monitor);

	if (period < 0)
		return;
	if (period < timeout)
		finding(PROBLEM, "watchdog",
			"%s has a watchdog period of %d s, but /dev/%s is fed for one of %ld s; run '%s set cm_watchdog_period %ld'",
			name, period, device, timeout, necctl_for(monitor), timeout);
	else if (period < PERIOD_MIN_S)
		finding(WARNING, "watchdog",
			"%s has a watchdog period of only %d s, which it may be busy for; set a timeout of 60 s",
			name, period);
	else
		finding(OK, "watchdog", "%s is the watchdog /dev/%s, armed with a period of %d s",
			name, device, period);
}

/* The file "state" is missing from kernels without CONFIG_WATCHDOG_SYSFS. */
static void check_feeding(const struct monitor *monitor, const char *device, bool armed)
{
	const char *state = file_read("/sys/class/watchdog/%s/state", device);
	const char *name = monitor_title(monitor);

	if (!armed && text_match(state, "active"))
		finding(PROBLEM, "watchdog",
			"/dev/%s is in use, but the watchdog of %s was switched off behind it; restart the program that feeds it",
			device, name);
	else if (!armed || text_match(state, "inactive"))
		finding(WARNING, "watchdog",
			"%s is the watchdog /dev/%s, which is %s no program feeds it; for systemd, set RuntimeWatchdogSec=60 and WatchdogDevice=/dev/necmon/watchdog",
			name, device, armed ? "armed although" : "not armed because");
	else
		check_period(monitor, device);
}

/* Returns false if the display has no watchdog, and so most likely no slot either. */
static bool check_watchdog(const struct monitor *monitor)
{
	struct control control = control_named("cm_watchdog");
	const char *name = monitor_title(monitor), *device;
	struct reading armed;
	int err = control_read(monitor, &control, NECMON_F_FRESH, &armed);

	if (err == -EINTR)
		return false;
	if (err) {
		finding(err == -EHOSTDOWN ? WARNING : PROBLEM, "watchdog",
			"%s (%s) is to be the watchdog, but %s", name, monitor->model,
			err == -EOPNOTSUPP ?
				"has none; check the ID, and the firmware: a P404 or V404 class model needs R1.005" :
				fail_explain(monitor, err));
		return false;
	}
	device = watchdog_device(monitor);
	if (*device)
		check_feeding(monitor, device, text_match(armed.text, "1"));
	else
		finding(PROBLEM, "watchdog",
			"%s has a watchdog, but no device for it; see 'dmesg', and try 'echo %u | sudo tee /sys/class/necmon/necmon%d/watchdog_id'",
			name, monitor->id, monitor->bus);
	return true;
}

/* NEC's fan script switches it off while the module is cool, and leaves it so when it is removed. */
static void check_fan(const struct monitor *monitor)
{
	struct control control = control_named("cm_fan_mode");
	const char *name = monitor_title(monitor);
	struct reading mode;
	int err = control_read(monitor, &control, NECMON_F_FRESH, &mode);

	if (err && err != -EINTR && err != -EOPNOTSUPP)
		finding(WARNING, "fan", "%s: cannot check cm_fan_mode: %s", name,
			fail_explain(monitor, err));
	else if (!err && text_match(mode.text, "off"))
		finding(PROBLEM, "fan",
			"%s has this computer's fan off, so it may overheat; run '%s set cm_fan_mode auto'",
			name, necctl_for(monitor));
}

void check_compute_module(const struct monitor *monitor)
{
	if (!watchdog_is_on(monitor))
		return;
	job_expect(3 + ARRAY_SIZE(rules), NULL);
	if (!check_watchdog(monitor))
		return;
	for (size_t i = 0; i < ARRAY_SIZE(rules); i++)
		check_rule(monitor, &rules[i]);
	check_fan(monitor);
}
