// SPDX-License-Identifier: GPL-2.0
/* doctor: look for problems, from the module down to each display. It changes nothing. */
#include <glob.h>
#include <stdlib.h>
#include <unistd.h>

#include "cli/complete.h"
#include "cmd/cmd.h"
#include "host/bridge.h"
#include "host/file.h"
#include "host/module.h"
#include "host/port.h"
#include "lib/interrupt.h"
#include "lib/ipc.h"
#include "monitor/control_io.h"
#include "monitor/request.h"
#include "monitor/state.h"
#include "output/errors.h"
#include "output/fail.h"
#include "output/progress.h"
#include "output/report.h"
#include "select/buses.h"
#include "select/scan_state.h"
#include "select/targets.h"

#define TTY_CLASS "/sys/class/tty/"
#define BUS_CLASS "/sys/class/necmon/"
/* How long a doubled reply to the last request may take. */
#define LAST_REPLY_MS 700

enum level {
	OK,
	WARNING,
	PROBLEM
};

static const char *const level_names[] = { "ok", "warning", "problem" };

static void add_finding(enum level level, const char *subject, struct text message)
{
	struct json_object *object = report_object();

	report_string(object, "level", level_names[level]);
	report_string(object, "subject", subject);
	report_string(object, "message", message.s);
	report_line("%-8s %s", level_names[level], message.s);
	if (level == PROBLEM)
		report_status(-EIO);
}

static bool check_module(void)
{
	int discipline = module_discipline();
	struct text why;

	if (discipline < 0)
		add_finding(PROBLEM, "module", module_explain_absence());
	else if (module_lost_discipline(&why))
		add_finding(PROBLEM, "discipline", why);
	else
		add_finding(OK, "module",
			    text_format("the necmon module is loaded, as line discipline %d",
					discipline));
	return discipline >= 0;
}

/* Returns false if it is a console, or if a getty or ModemManager has it. */
static bool check_port(const char *path, dev_t device, enum level if_taken)
{
	struct text why;

	if (port_is_console(device, path, &why) ||
	    port_has_user(device, path, PORT_CONFLICTING, &why)) {
		add_finding(if_taken, "port", why);
		return false;
	}
	if (port_has_user(device, path, PORT_OTHER, &why)) {
		text_add(&why, "; one program at a time may use it, beside the driver's clients");
		add_finding(WARNING, "port", why);
	}
	return true;
}

static void suggest_port(const char *path, dev_t device, enum level if_taken)
{
	if (check_port(path, device, if_taken))
		add_finding(
			if_taken, "port",
			text_format(
				"%s is not attached; if the displays are on it, run 'sudo necctl attach %s'",
				path, path));
}

static void suggest_ports(void)
{
	glob_t ports = {};

	add_finding(PROBLEM, "bus",
		    text_format("no port is attached; run 'sudo necctl attach PORT'"));
	glob(TTY_CLASS "*/device", 0, NULL, &ports);
	for (size_t i = 0; i < ports.gl_pathc; i++) {
		char *rest = ports.gl_pathv[i] + strlen(TTY_CLASS);
		const char *name = strsep(&rest, "/");
		struct text path = text_format("/dev/%s", name), why;
		dev_t device;

		/* The 8250 driver makes files for ports that do not exist. */
		if (!text_match(file_read(TTY_CLASS "%s/type", name).s, "0") &&
		    !port_find(path.s, &device, &why))
			suggest_port(path.s, device, WARNING);
	}
	globfree(&ports);
}

static void check_permission(const struct bus *bus)
{
	struct text path = text_format("/dev/necmon%d", bus->number);

	if (!geteuid() || !access(path.s, W_OK))
		return;
	add_finding(
		PROBLEM, "permission",
		text_format(
			"you may read the displays but not change them, because %s is closed to you; run 'sudo usermod -aG video $USER' and log in again, and check that necmon's udev rules are installed",
			path.s));
}

static void check_monitor(const struct monitor *monitor)
{
	struct control power = control_named("power_mode"), standby = control_named("standby_mode");
	struct text label = monitor_name(monitor);
	struct reading reading;
	int err;

	progress_show("%s: asking for its power mode", label.s);
	err = control_io_read(monitor, &power, true, &reading);
	if (err == -EINTR)
		return;
	if (request_was_refused(err) && state_answers_settings(monitor)) {
		add_finding(WARNING, "display",
			    text_format("%s (%s) is on, but does not tell its power mode", label.s,
					monitor->model));
		return;
	}
	if (err) {
		add_finding(PROBLEM, "display",
			    text_format("%s: %s", label.s, errors_explain(monitor->bus, err).s));
		return;
	}
	add_finding(OK, "display",
		    text_format("%s (%s) answers, and is %s", label.s, monitor->model,
				reading.text.s));
	if (reading.param.value == NECMON_POWER_ON &&
	    !control_io_read(monitor, &standby, false, &reading) &&
	    text_match(reading.text.s, "eco"))
		add_finding(
			WARNING, "display",
			text_format(
				"%s is set to eco standby, in which it may not hear 'power on'; run 'necctl -b %d -m %u set standby_mode normal --force'",
				label.s, monitor->bus, monitor->id));
}

/* The next other display behind @from whose serial number equals @monitor's under @compare. */
static const struct monitor *next_twin(const struct targets *listed, const struct monitor *monitor,
				       const struct monitor *from,
				       int (*compare)(const char *, const char *))
{
	const struct monitor *other = from ? from + 1 : listed->monitors;

	for (; *monitor->serial && other < listed->monitors + listed->count; other++) {
		if (other != monitor && !compare(other->serial, monitor->serial))
			return other;
	}
	return NULL;
}

/* "-m serial:" ignores letter case, so this does too. */
static void check_serial(const struct targets *listed, const struct monitor *monitor)
{
	const struct monitor *twin = NULL;

	do {
		twin = next_twin(listed, monitor, twin, strcasecmp);
	} while (twin && (twin->bus != monitor->bus || targets_moved_to(listed, twin)));
	if (twin && twin < monitor)
		add_finding(WARNING, "display",
			    text_format("%s has the serial number of %s, so select them by ID",
					monitor_name(monitor).s, monitor_name(twin).s));
}

static void report_moved(const struct monitor *old, const struct monitor *now)
{
	add_finding(
		WARNING, "display",
		text_format(
			"%s is offline, and its serial number answers as %s, so it has moved; to forget the old ID, run 'echo %u | sudo tee " BUS_CLASS
			"necmon%d/remove'",
			monitor_name(old).s, monitor_name(now).s, old->id, old->bus));
}

/* The driver may not have noticed yet that a renumbered display has left its old ID. */
static void check_monitors(const struct targets *listed, int bus)
{
	for (int i = 0; i < listed->count; i++) {
		if (listed->monitors[i].bus == bus &&
		    next_twin(listed, &listed->monitors[i], NULL, strcmp))
			state_refresh_online(&listed->monitors[i]);
	}
	for (int i = 0; i < listed->count && !interrupt_pending(); i++) {
		const struct monitor *monitor = &listed->monitors[i];
		const struct monitor *now = targets_moved_to(listed, monitor);

		if (monitor->bus != bus)
			continue;
		if (now) {
			report_moved(monitor, now);
		} else {
			check_monitor(monitor);
			check_serial(listed, monitor);
		}
	}
}

static unsigned long count_damaged(const struct bus *bus)
{
	return strtoul(file_read(BUS_CLASS "necmon%d/statistics/rx_errors", bus->number).s, NULL,
		       10);
}

/* Only errors during this run count, so that a fault that was fixed is not reported. */
static void check_replies(const struct bus *bus, const struct targets *before,
			  unsigned long damaged_before)
{
	struct monitor *after = NULL;
	int count = interrupt_poll(NULL, 0, LAST_REPLY_MS) ? 0 :
							     ipc_list_monitors(bus->number, &after);

	for (int i = 0; i < count; i++) {
		for (int j = 0; j < before->count; j++) {
			const struct monitor *earlier = &before->monitors[j];

			if (earlier->bus == bus->number && earlier->id == after[i].id &&
			    earlier->doubled_replies != after[i].doubled_replies)
				add_finding(
					PROBLEM, "display",
					text_format(
						"%s sends doubled replies: most likely two displays share the monitor ID %u; give each its own in its menu",
						monitor_name(earlier).s, earlier->id));
		}
	}
	free(after);
	if (count_damaged(bus) != damaged_before)
		add_finding(
			WARNING, "bus",
			text_format(
				"some replies on %s were damaged; check that no two displays share a monitor ID%s",
				bus_endpoint(bus), *bus->address ? "" : ", and the cable"));
}

static void check_silence(const struct bus *bus)
{
	int err = count_damaged(bus) ? -EBADMSG : -ETIMEDOUT;

	add_finding(PROBLEM, "bus",
		    text_format("no display was found on %s%s: %s", bus_endpoint(bus),
				bus_is_scanning(bus) ? " so far, though the scan goes on" : "",
				errors_explain(bus->number, err).s));
}

static void check_bus(const struct bus *bus)
{
	unsigned long damaged = count_damaged(bus);
	bool has_monitors = false;
	struct targets listed;
	char path[PATH_MAX];

	add_finding(OK, "bus",
		    text_format("%s is attached as necmon%d", bus_endpoint(bus), bus->number));
	if (port_of_bus(bus, path))
		check_port(path, bus->device, PROBLEM);
	check_permission(bus);
	listed.count = ipc_list_monitors(ANY_BUS, &listed.monitors);
	for (int i = 0; i < listed.count; i++)
		has_monitors = has_monitors || listed.monitors[i].bus == bus->number;
	if (has_monitors) {
		scan_state_warn(bus->number);
		check_monitors(&listed, bus->number);
		check_replies(bus, &listed, damaged);
	} else {
		check_silence(bus);
	}
	free(listed.monitors);
}

/* Does not connect, because that might take the display's one connection from its user. */
static void suggest_address(const char *name)
{
	struct bridge bridge;
	struct text why;

	if (!bridge_parse(&bridge, text_after(name, BRIDGE_SCHEME), &why))
		why = text_format("%s is not attached; run 'sudo necctl attach %s'", name, name);
	add_finding(PROBLEM, "port", why);
}

static int doctor(const struct args *args)
{
	const char *name = args->words[0] ?: args->option[OPT_BUS];
	struct bus *buses = NULL;
	int examined = 0, count = check_module() ? ipc_list_buses(&buses) : 0;
	char path[PATH_MAX];
	struct text why;
	dev_t device;

	for (int i = 0; i < count; i++) {
		if (!name || buses_match_name(&buses[i], name)) {
			check_bus(&buses[i]);
			examined++;
		}
	}
	free(buses);
	if (examined || count < 0)
		return fail_if(NULL, MIN(count, 0), NULL);
	if (!name) {
		suggest_ports();
		return 0;
	}
	if (text_after(name, BRIDGE_SCHEME)) {
		suggest_address(name);
		return 0;
	}
	port_path(name, path);
	if (port_find(path, &device, &why))
		add_finding(PROBLEM, "port", why);
	else
		suggest_port(path, device, PROBLEM);
	return 0;
}

const struct subcommand cmd_doctor = {
	.name = "doctor",
	.usage = "[TTY|tcp://HOST]",
	.summary = "find what stands in the way",
	.help = "Check the module, its line discipline, the port, your permissions and each\n"
		"display, and say what to do about each finding. It changes nothing. Only root\n"
		"sees who else holds a port. The exit status is 1 if there is a problem.",
	.options = TAKES(BUS),
	.max = 1,
	.verbatim = true,
	.choices = { COMPLETE_FILES },
	.run = doctor,
};
