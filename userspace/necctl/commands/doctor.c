// SPDX-License-Identifier: GPL-2.0
/* doctor: what stands in the way, from the module down to each display. It changes nothing. */
#include <glob.h>
#include <stdlib.h>
#include <unistd.h>

#include "access.h"
#include "command.h"
#include "host/file.h"
#include "host/module.h"
#include "host/port.h"
#include "interrupt.h"
#include "report.h"
#include "targets.h"

#define TTY_CLASS "/sys/class/tty/"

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
	if (err) {
		find(PROBLEM, "display", text_of("%s: %s", label.s, report_cause(err)));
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

static void examine_serial(const struct display *displays, int index)
{
	const struct display *display = &displays[index];

	for (int i = 0; i < index && *display->serial; i++) {
		if (strcasecmp(displays[i].serial, display->serial) != 0)
			continue;
		find(WARNING, "display",
		     text_of("%s has the serial number of %s, so select them by ID",
			     report_label(display).s, report_label(&displays[i]).s));
		return;
	}
}

static void examine_silence(const struct bus *bus)
{
	struct text errors = file_read("/sys/class/necmon/necmon%d/statistics/rx_errors",
				       bus->number);
	bool looking = bus->scan.count || bus->pending.count;
	int err = *errors.s && *errors.s != '0' ? -EBADMSG : -ETIMEDOUT;

	find(PROBLEM, "bus",
	     text_of("no display was found on %s%s: %s", bus->tty,
		     looking ? " so far, though the scan goes on" : "", report_cause(err)));
}

static void examine_bus(const struct bus *bus)
{
	struct display *displays;
	int count = ipc_displays(bus->number, &displays);
	char path[PATH_MAX];

	find(FINE, "bus", text_of("%s is attached as necmon%d", bus->tty, bus->number));
	if (port_of_bus(bus, path))
		examine_port(path, bus->device, PROBLEM);
	examine_permission(bus);
	if (count <= 0)
		examine_silence(bus);
	for (int i = 0; i < count && !interrupted(); i++) {
		examine_display(&displays[i]);
		examine_serial(displays, i);
	}
	free(displays);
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
		if (!name || targets_bus_is_called(&buses[i], name)) {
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
	port_path(name, path);
	if (port_find(path, &device, &why))
		find(PROBLEM, "port", why);
	else
		suggest_port(path, device, PROBLEM);
	return 0;
}

const struct command doctor_command = {
	.name = "doctor",
	.usage = "[TTY]",
	.summary = "find what stands in the way",
	.help = "Check the module, its line discipline, the port, your permissions and each\n"
		"display, and say what to do about each finding. It changes nothing. Only root\n"
		"sees who else holds a port. The exit status is 1 if there is a problem.",
	.options = TAKES(BUS),
	.max = 1,
	.run = doctor,
};
