// SPDX-License-Identifier: GPL-2.0
#include <stdlib.h>

#include "bus/compute_module.h"
#include "bus/finding.h"
#include "base/file.h"
#include "controls/watchdog.h"
#include "base/job.h"
#include "controls/control_io.h"
#include "base/errors.h"

/* NEC's own setup asks for no less. */
#define PERIOD_MIN_S 30
/* The kernel bridges a longer timeout with pings of its own. */
#define PERIOD_MAX_S 300

/* A setting that is bad below @least, in the units of "get". @better is what to set it to. */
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
	int err = control_io_read(monitor, &control, NECMON_F_FRESH, &reading);

	if (!err)
		return (int)strtol(reading.text.s, NULL, 10);
	if (err != -EINTR)
		finding_add(WARNING, subject,
			    text_format("%s: cannot check %s: %s", monitor_name(monitor).s, name,
					errors_explain(monitor, err).s));
	return err;
}

static void check_rule(const struct monitor *monitor, const struct rule *rule)
{
	int value = read_setting(monitor, rule->control, rule->subject);
	struct control control = control_named(rule->control);
	struct text name = monitor_name(monitor);

	if (value >= rule->least && rule->good)
		finding_add(OK, rule->subject, text_format("%s %s", name.s, rule->good));
	if (value >= 0 && value < rule->least)
		finding_add(rule->level, rule->subject,
			    text_format("%s %s; run 'necctl -b %d -m %u set %s %d%s'", name.s,
					rule->bad, monitor->bus, monitor->id, rule->control,
					rule->better,
					control.row->traits & CUTS_LINK ? " --force" : ""));
}

static void check_period(const struct monitor *monitor, const char *device)
{
	int period = read_setting(monitor, "cm_watchdog_period", "watchdog");
	long timeout = MIN(strtol(file_read("/sys/class/watchdog/%s/timeout", device).s, NULL, 10),
			   PERIOD_MAX_S);
	struct text name = monitor_name(monitor);

	if (period < 0)
		return;
	if (period < timeout)
		finding_add(
			PROBLEM, "watchdog",
			text_format(
				"%s has a watchdog period of %d s, but /dev/%s is fed for one of %ld s; run 'necctl -b %d -m %u set cm_watchdog_period %ld'",
				name.s, period, device, timeout, monitor->bus, monitor->id,
				timeout));
	else if (period < PERIOD_MIN_S)
		finding_add(
			WARNING, "watchdog",
			text_format(
				"%s has a watchdog period of only %d s, which it may be busy for; set a timeout of 60 s",
				name.s, period));
	else
		finding_add(OK, "watchdog",
			    text_format("%s is the watchdog /dev/%s, armed with a period of %d s",
					name.s, device, period));
}

/* The file "state" is missing from kernels without CONFIG_WATCHDOG_SYSFS. */
static void check_feeding(const struct monitor *monitor, const char *device, bool armed)
{
	struct text state = file_read("/sys/class/watchdog/%s/state", device);
	struct text name = monitor_name(monitor);

	if (!armed && text_match(state.s, "active"))
		finding_add(
			PROBLEM, "watchdog",
			text_format(
				"/dev/%s is in use, but the watchdog of %s was switched off behind it; restart the program that feeds it",
				device, name.s));
	else if (!armed || text_match(state.s, "inactive"))
		finding_add(
			WARNING, "watchdog",
			text_format(
				"%s is the watchdog /dev/%s, which is %s no program feeds it; for systemd, set RuntimeWatchdogSec=60 and WatchdogDevice=/dev/necmon/watchdog",
				name.s, device, armed ? "armed although" : "not armed because"));
	else
		check_period(monitor, device);
}

/* Returns false if the display has no watchdog, and so most likely no slot either. */
static bool check_watchdog(const struct monitor *monitor)
{
	struct control control = control_named("cm_watchdog");
	struct text name = monitor_name(monitor), device;
	struct reading armed;
	int err = control_io_read(monitor, &control, NECMON_F_FRESH, &armed);

	if (err == -EINTR)
		return false;
	if (err) {
		finding_add(
			err == -EHOSTDOWN ? WARNING : PROBLEM, "watchdog",
			text_format(
				"%s (%s) is to be the watchdog, but %s", name.s, monitor->model,
				err == -EOPNOTSUPP ?
					"has none; check the ID, and the firmware: a P404 or V404 class model needs R1.005" :
					errors_explain(monitor, err).s));
		return false;
	}
	device = watchdog_device(monitor);
	if (*device.s)
		check_feeding(monitor, device.s, text_match(armed.text.s, "1"));
	else
		finding_add(
			PROBLEM, "watchdog",
			text_format(
				"%s has a watchdog, but no device for it; see 'dmesg', and try 'echo %u | sudo tee /sys/class/necmon/necmon%d/watchdog_id'",
				name.s, monitor->id, monitor->bus));
	return true;
}

void compute_module_check(const struct monitor *monitor)
{
	if (!watchdog_is_on(monitor))
		return;
	job_expect(2 + ARRAY_SIZE(rules), NULL);
	if (!check_watchdog(monitor))
		return;
	for (size_t i = 0; i < ARRAY_SIZE(rules); i++)
		check_rule(monitor, &rules[i]);
}
