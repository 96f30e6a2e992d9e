// SPDX-License-Identifier: GPL-2.0
/* doctor: what stands in the way, from the module down to each display. It changes nothing. */
#include <glob.h>
#include <stdlib.h>
#include <unistd.h>

#include "cli/subcommand.h"
#include "host/bridge.h"
#include "host/file.h"
#include "host/module.h"
#include "host/port.h"
#include "lib/interrupt.h"
#include "monitor/control_io.h"
#include "output/errors.h"
#include "output/report.h"
#include "select/scan_wait.h"
#include "select/targets.h"

#define TTY_CLASS "/sys/class/tty/"
#define BUS_CLASS "/sys/class/necmon/"
/* How long a second reply to the last question may take. */
#define LAST_REPLY_MS 700

enum level {
	FINE,
	WARNING,
	PROBLEM
};

static const char *const level_names[] = { "ok", "warning", "problem" };

static void find(enum level level, const char *subject, struct text message)
{
	struct json_object *object = report_object();

	report_string(object, "level", level_names[level]);
	report_string(object, "subject", subject);
	report_string(object, "message", message.s);
	report_line("%-8s %s", level_names[level], message.s);
	if (level == PROBLEM)
		report_status(-EIO);
}

static bool examine_module(void)
{
	int discipline = module_discipline();
	struct text why;

	if (discipline < 0)
		find(PROBLEM, "module", module_explain_absence());
	else if (module_clashes(&why))
		find(PROBLEM, "discipline", why);
	else
		find(FINE, "module",
		     text_of("the necmon module is loaded, as line discipline %d", discipline));
	return discipline >= 0;
}

/* Return: whether it is free. */
static bool examine_port(const char *path, dev_t device, enum level if_taken)
{
	struct text why;

	if (port_is_console(device, path, &why) || port_has_user(device, path, PORT_RIVAL, &why)) {
		find(if_taken, "port", why);
		return false;
	}
	if (port_has_user(device, path, PORT_OTHER, &why)) {
		text_add(&why, "; one program at a time may use it, beside the driver's clients");
		find(WARNING, "port", why);
	}
	return true;
}

static void suggest_port(const char *path, dev_t device, enum level if_taken)
{
	if (examine_port(path, device, if_taken))
		find(if_taken, "port",
		     text_of("%s is not attached; if the displays are on it, run 'sudo necctl attach %s'",
			     path, path));
}

static void suggest_ports(void)
{
	glob_t ports = {};

	find(PROBLEM, "bus", text_of("no port is attached; run 'sudo necctl attach PORT'"));
	glob(TTY_CLASS "*/device", 0, NULL, &ports);
	for (size_t i = 0; i < ports.gl_pathc; i++) {
		char *rest = ports.gl_pathv[i] + strlen(TTY_CLASS);
		const char *name = strsep(&rest, "/");
		struct text path = text_of("/dev/%s", name), why;
		dev_t device;

		/* The 8250 driver makes files for ports that do not exist. */
		if (!text_same(file_read(TTY_CLASS "%s/type", name).s, "0") &&
		    !port_find(path.s, &device, &why))
			suggest_port(path.s, device, WARNING);
	}
	globfree(&ports);
}

static void examine_permission(const struct bus *bus)
{
	struct text path = text_of("/dev/necmon%d", bus->number);

	if (!geteuid() || !access(path.s, W_OK))
		return;
	find(PROBLEM, "permission",
	     text_of("you may read the displays but not change them, because %s is closed to you; run 'sudo usermod -aG video $USER' and log in again, and check that necmon's udev rules are installed",
		     path.s));
}

static void examine_display(const struct display *display)
{
	struct control power = control_named("power_mode"), standby = control_named("standby_mode");
	struct text label = report_label(display);
	struct reading reading;
	int err;

	report_progress("%s: asking for its power mode", label.s);
	err = access_read(display, &power, true, &reading);
	if (err == -EINTR)
		return;
	if (access_is_refusal(err) && access_serves_settings(display)) {
		find(WARNING, "display",
		     text_of("%s (%s) is on, but does not tell its power mode", label.s,
			     display->model));
		return;
	}
	if (err) {
		find(PROBLEM, "display",
		     text_of("%s: %s", label.s, cause_words(display->bus, err).s));
		return;
	}
	find(FINE, "display",
	     text_of("%s (%s) answers, and is %s", label.s, display->model, reading.text.s));
	if (reading.param.value == NECMON_POWER_ON &&
	    !access_read(display, &standby, false, &reading) && text_same(reading.text.s, "eco"))
		find(WARNING, "display",
		     text_of("%s is set to eco standby, in which it may not hear 'power on'; run 'necctl -b %d -m %u set standby_mode normal --force'",
			     label.s, display->bus, display->id));
}

static void examine_serial(const struct targets *listed, const struct display *display)
{
	for (const struct display *other = listed->displays; other < display; other++) {
		if (!*display->serial || other->bus != display->bus ||
		    strcasecmp(other->serial, display->serial) != 0 ||
		    targets_moved_to(listed, other))
			continue;
		find(WARNING, "display",
		     text_of("%s has the serial number of %s, so select them by ID",
			     report_label(display).s, report_label(other).s));
		return;
	}
}

static void advise_forgetting(const struct display *old, const struct display *now)
{
	find(WARNING, "display",
	     text_of("%s is offline, and its serial number answers as %s, so it has moved; to forget the old ID, run 'echo %u | sudo tee " BUS_CLASS
		     "necmon%d/remove'",
		     report_label(old).s, report_label(now).s, old->id, old->bus));
}

static bool has_twin(const struct targets *listed, const struct display *display)
{
	for (int i = 0; i < listed->count && *display->serial; i++) {
		if (&listed->displays[i] != display &&
		    !strcmp(listed->displays[i].serial, display->serial))
			return true;
	}
	return false;
}

/* The driver may not have noticed yet that a renumbered display has left its old ID. */
static void examine_displays(const struct targets *listed, int bus)
{
	for (int i = 0; i < listed->count; i++) {
		if (listed->displays[i].bus == bus && has_twin(listed, &listed->displays[i]))
			access_check_online(&listed->displays[i]);
	}
	for (int i = 0; i < listed->count && !interrupted(); i++) {
		const struct display *display = &listed->displays[i];
		const struct display *now = targets_moved_to(listed, display);

		if (display->bus != bus)
			continue;
		if (now) {
			advise_forgetting(display, now);
		} else {
			examine_display(display);
			examine_serial(listed, display);
		}
	}
}

static unsigned long count_damaged(const struct bus *bus)
{
	return strtoul(file_read(BUS_CLASS "necmon%d/statistics/rx_errors", bus->number).s, NULL,
		       10);
}

/* Only what happens while we ask counts, so that a cause that was removed is not named. */
static void examine_replies(const struct bus *bus, const struct targets *before,
			    unsigned long damaged_before)
{
	struct display *after = NULL;
	int count = interrupt_poll(NULL, 0, LAST_REPLY_MS) ? 0 : ipc_displays(bus->number, &after);

	for (int i = 0; i < count; i++) {
		for (int j = 0; j < before->count; j++) {
			const struct display *earlier = &before->displays[j];

			if (earlier->bus == bus->number && earlier->id == after[i].id &&
			    earlier->doubled_replies != after[i].doubled_replies)
				find(PROBLEM, "display",
				     text_of("%s sends doubled replies: most likely two displays share the monitor ID %u; give each its own in its menu",
					     report_label(earlier).s, earlier->id));
		}
	}
	free(after);
	if (count_damaged(bus) != damaged_before)
		find(WARNING, "bus",
		     text_of("some replies on %s were damaged; check that no two displays share a monitor ID%s",
			     bus_port(bus), *bus->address ? "" : ", and the cable"));
}

static void examine_silence(const struct bus *bus)
{
	int err = count_damaged(bus) ? -EBADMSG : -ETIMEDOUT;

	find(PROBLEM, "bus",
	     text_of("no display was found on %s%s: %s", bus_port(bus),
		     bus_is_scanning(bus) ? " so far, though the scan goes on" : "",
		     cause_words(bus->number, err).s));
}

static void examine_bus(const struct bus *bus)
{
	unsigned long damaged = count_damaged(bus);
	bool has_displays = false;
	struct targets listed;
	char path[PATH_MAX];

	find(FINE, "bus", text_of("%s is attached as necmon%d", bus_port(bus), bus->number));
	if (port_of_bus(bus, path))
		examine_port(path, bus->device, PROBLEM);
	examine_permission(bus);
	listed.count = ipc_displays(ANY_BUS, &listed.displays);
	for (int i = 0; i < listed.count; i++)
		has_displays = has_displays || listed.displays[i].bus == bus->number;
	if (has_displays) {
		scans_mention(bus->number);
		examine_displays(&listed, bus->number);
		examine_replies(bus, &listed, damaged);
	} else {
		examine_silence(bus);
	}
	free(listed.displays);
}

/* It does not connect: that might take the display's one connection from its user. */
static void suggest_address(const char *name)
{
	struct bridge bridge;
	struct text why;

	if (!bridge_parse(&bridge, text_behind(name, BRIDGE_SCHEME), &why))
		why = text_of("%s is not attached; run 'sudo necctl attach %s'", name, name);
	find(PROBLEM, "port", why);
}

static int doctor(const struct args *args)
{
	const char *name = args->words[0] ?: args->option[OPT_BUS];
	struct bus *buses = NULL;
	int examined = 0, count = examine_module() ? ipc_buses(&buses) : 0;
	char path[PATH_MAX];
	struct text why;
	dev_t device;

	for (int i = 0; i < count; i++) {
		if (!name || bus_is_called(&buses[i], name)) {
			examine_bus(&buses[i]);
			examined++;
		}
	}
	free(buses);
	if (examined || count < 0)
		return check(NULL, MIN(count, 0), NULL);
	if (!name) {
		suggest_ports();
		return 0;
	}
	if (text_behind(name, BRIDGE_SCHEME)) {
		suggest_address(name);
		return 0;
	}
	port_path(name, path);
	if (port_find(path, &device, &why))
		find(PROBLEM, "port", why);
	else
		suggest_port(path, device, PROBLEM);
	return 0;
}

const struct command doctor_command = {
	.name = "doctor",
	.usage = "[TTY|tcp://HOST]",
	.summary = "find what stands in the way",
	.help = "Check the module, its line discipline, the port, your permissions and each\n"
		"display, and say what to do about each finding. It changes nothing. Only root\n"
		"sees who else holds a port. The exit status is 1 if there is a problem.",
	.options = TAKES(BUS),
	.max = 1,
	.verbatim = true,
	.run = doctor,
};
