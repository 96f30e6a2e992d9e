// SPDX-License-Identifier: GPL-2.0
/* doctor: looking for problems, from the module down to each display. It changes nothing. */
#include <glob.h>
#include <stdlib.h>
#include <unistd.h>

#include "base/buses.h"
#include "base/devices.h"
#include "base/fail.h"
#include "base/file.h"
#include "base/ipc.h"
#include "base/job.h"
#include "base/report.h"
#include "base/request.h"
#include "base/subcommand.h"
#include "base/targets.h"
#include "bus/doctor.h"
#include "bus/holder.h"
#include "bus/module.h"
#include "bus/port.h"
#include "subcommands.h"

#define TTY_CLASS "/sys/class/tty/"
#define BUS_CLASS "/sys/class/necmon/"

/* How long a doubled reply to the last request may take. */
#define LAST_REPLY_MS 700

void finding(enum level level, const char *subject, const char *format, ...)
{
	static const char *const names[] = { "ok", "warning", "problem" };
	struct json_object *object = report_object();
	const char *message;
	va_list args;

	va_start(args, format);
	message = text_vformat_safe(format, args);
	va_end(args);
	report_string(object, "level", names[level]);
	report_string(object, "subject", subject);
	report_string(object, "message", message);
	report_line("%-8s %s", names[level], message);
	if (level == PROBLEM)
		report_status(-EIO);
}

const char *necctl_for(const struct monitor *monitor)
{
	return *monitor->label ? text_format("necctl -m %s", monitor->label) :
				 text_format("necctl -b %d -m %u", monitor->bus, monitor->id);
}

/* "-m serial:" ignores letter case, so this does too. */
static bool share_serial(const struct monitor *a, const struct monitor *b)
{
	return a != b && *a->serial && !strcasecmp(a->serial, b->serial);
}

/* @monitor is one of @listed, which holds the displays of all buses, or those of -m. */
static void check_display(const struct targets *listed, const struct monitor *monitor)
{
	const struct monitor *moved = targets_moved_to(listed, monitor);

	if (monitor->absent) {
		finding(PROBLEM, "display",
			"%s was not found%s; check its monitor ID and cable, and run 'necctl -b %d scan %u'",
			monitor_name(monitor),
			scan_will_reach(monitor->bus, monitor->id) ?
				" so far, though the scan goes on" :
				"",
			monitor->bus, monitor->id);
		return;
	}
	if (moved) {
		finding(WARNING, "display",
			"%s is offline, and its serial number answers as %s, so it has moved; to forget the old ID, run 'echo %u | sudo tee /sys/class/necmon/necmon%d/remove'",
			monitor_title(monitor), monitor_title(moved), monitor->id, monitor->bus);
		return;
	}
	if (check_screen(monitor))
		check_compute_module(monitor);
	for (const struct monitor *other = listed->monitors; other < monitor; other++) {
		if (other->bus == monitor->bus && share_serial(other, monitor) &&
		    !targets_moved_to(listed, other)) {
			finding(WARNING, "display",
				"%s has the serial number of %s, so select them by ID",
				monitor_title(monitor), monitor_title(other));
			return;
		}
	}
}

/*
 * Finds out which displays on @bus, or on ANY_BUS, are online, among those that share a serial number.
 * The driver may not have noticed yet that a renumbered display has left its old ID.
 */
static void refresh_duplicates(const struct targets *listed, int bus)
{
	struct monitor *duplicates = text_buffer((listed->count + 1) * sizeof(*duplicates));
	int count = 0;

	for (int i = 0; i < listed->count; i++) {
		const struct monitor *monitor = &listed->monitors[i];
		bool is_duplicate = false;

		for (int j = 0; j < listed->count; j++)
			is_duplicate |= share_serial(monitor, &listed->monitors[j]);
		if (is_duplicate && (bus == ANY_BUS || bus == monitor->bus))
			duplicates[count++] = *monitor;
	}
	if (count)
		request_refresh_online(duplicates, count);
	for (const struct monitor *fresh = duplicates; fresh < duplicates + count; fresh++)
		targets_lookup(listed, fresh->bus, fresh->id)->online = fresh->online;
}

/* Reports the displays on @bus that have sent doubled replies since they were @listed. */
static void check_doubled_replies(const struct targets *listed, int bus)
{
	struct monitor *after;
	int count = ipc_list_monitors(bus, &after);

	for (int i = 0; i < count; i++) {
		const struct monitor *before = targets_lookup(listed, bus, after[i].id);

		if (before && !before->absent &&
		    before->doubled_replies != after[i].doubled_replies)
			finding(PROBLEM, "display",
				"%s sends doubled replies: most likely two displays share the monitor ID %u; give each its own in its menu",
				monitor_title(before), before->id);
	}
	free(after);
}

/* A bus that is being checked, with how many damaged replies it had seen before. */
struct checked_bus {
	struct bus bus;
	unsigned long damaged;
	bool has_monitors;
};

/* The job that checks them. Its @count @tasks are, for each bus: the bus, its displays, the bus again. */
struct checks {
	struct checked_bus *buses;
	struct targets listed;
	struct monitor *tasks;
	int count;
};

static bool check_module(void)
{
	int discipline = module_discipline();
	const char *why;

	if (discipline < 0)
		finding(PROBLEM, "module", "%s", module_explain_absence());
	else if (module_lost_discipline(&why))
		finding(PROBLEM, "discipline", "%s", why);
	else
		finding(OK, "module", "the necmon module is loaded, as line discipline %d",
			discipline);
	return discipline >= 0;
}

/* Returns false if it is a console, or if a getty or ModemManager has it. */
static bool check_port(const char *path, dev_t device, enum level if_taken)
{
	const char *why;

	if (port_is_console(device, path, &why) ||
	    port_has_user(device, path, PORT_CONFLICTING, &why)) {
		finding(if_taken, "port", "%s", why);
		return false;
	}
	if (port_has_user(device, path, PORT_OTHER, &why)) {
		text_add(&why, "; one program at a time may use it, beside the driver's clients");
		finding(WARNING, "port", "%s", why);
	}
	return true;
}

static void suggest_port(const char *path, dev_t device, enum level if_taken)
{
	if (check_port(path, device, if_taken))
		finding(if_taken, "port",
			"%s is not attached; if the displays are on it, run 'sudo necctl attach %s'",
			path, path);
}

static void suggest_ports(void)
{
	glob_t ports = {};

	finding(PROBLEM, "bus", "no port is attached; run 'sudo necctl attach PORT'");
	glob(TTY_CLASS "*/device", 0, NULL, &ports);
	for (size_t i = 0; i < ports.gl_pathc; i++) {
		char *rest = ports.gl_pathv[i] + strlen(TTY_CLASS);
		const char *name = strsep(&rest, "/");
		const char *path = text_format("/dev/%s", name), *why;
		dev_t device;

		/* The 8250 driver makes files for ports that do not exist. */
		if (!text_match(file_read(TTY_CLASS "%s/type", name), "0") &&
		    !port_find(path, &device, &why))
			suggest_port(path, device, WARNING);
	}
	globfree(&ports);
}

static void check_permission(const struct bus *bus)
{
	const char *path = text_format("/dev/necmon%d", bus->number);
	const char *why = ipc_in_container() ? device_explain(bus->number) : NULL;

	if (why)
		finding(PROBLEM, "permission", "%s", why);
	if (ipc_in_container() || !geteuid() || !access(path, W_OK))
		return;
	finding(PROBLEM, "permission",
		"you may read the displays but not change them, because %s is closed to you; run 'sudo usermod -aG video $USER' and log in again, and check that necmon's udev rules are installed",
		path);
}

static unsigned long count_damaged(const struct bus *bus)
{
	return strtoul(file_read(BUS_CLASS "necmon%d/statistics/rx_errors", bus->number), NULL, 10);
}

/* Only errors during this run count, so that a fault that was fixed is not reported. */
static void check_replies(const struct checked_bus *checked, const struct targets *listed)
{
	const struct bus *bus = &checked->bus;

	if (!job_sleep(LAST_REPLY_MS))
		check_doubled_replies(listed, bus->number);
	if (count_damaged(bus) != checked->damaged)
		finding(WARNING, "bus",
			"some replies on %s were damaged; check that no two displays share a monitor ID%s",
			bus_endpoint(bus), *bus->address ? "" : ", and the cable");
}

static void check_silence(const struct bus *bus)
{
	int err = count_damaged(bus) ? -EBADMSG : -ETIMEDOUT;

	finding(PROBLEM, "bus", "no display was found on %s%s: %s", bus_endpoint(bus),
		bus_is_scanning(bus) ? " so far, though the scan goes on" : "",
		fail_explain(&(struct monitor){ .bus = bus->number }, err));
}

static void check_bus(const struct checked_bus *checked)
{
	const struct bus *bus = &checked->bus;
	const char *why, *path = port_of_bus(bus);

	finding(OK, "bus", "%s is attached as necmon%d%s", bus_endpoint(bus), bus->number,
		*bus->serdev ? ", by the device tree" : "");
	if (*bus->serdev && port_is_serdev_console(&why))
		finding(PROBLEM, "port", "%s", why);
	if (path)
		check_port(path, bus->device, PROBLEM);
	check_permission(bus);
	if (checked->has_monitors)
		scan_warn(bus->number);
	else
		check_silence(bus);
}

static int run_task(const struct monitor *task, const void *context)
{
	const struct checks *all = context;
	const struct checked_bus *checked = all->buses;

	while (checked->bus.number != task->bus)
		checked++;
	if (task == all->tasks || task[-1].bus != task->bus)
		check_bus(checked);
	else if (task->id)
		check_display(&all->listed, targets_lookup(&all->listed, task->bus, task->id));
	else if (checked->has_monitors)
		check_replies(checked, &all->listed);
	return 0;
}

static void add_tasks(struct checks *all, struct checked_bus *checked, const struct bus *bus)
{
	*checked = (struct checked_bus){ *bus, count_damaged(bus), false };
	all->tasks[all->count++].bus = bus->number;
	for (int i = 0; i < all->listed.count; i++) {
		if (all->listed.monitors[i].bus == bus->number) {
			all->tasks[all->count++] = all->listed.monitors[i];
			checked->has_monitors = true;
		}
	}
	all->tasks[all->count++].bus = bus->number;
}

static bool is_selective(const struct args *args)
{
	return args->selector.kind != SELECT_NOTHING && args->selector.kind != SELECT_ALL;
}

static bool has_bus(const struct targets *targets, int bus)
{
	for (int i = 0; i < targets->count; i++) {
		if (targets->monitors[i].bus == bus)
			return true;
	}
	return false;
}

/* Finds the displays of -m, or without it those of all buses. A failure is reported. */
static int list_displays(const struct args *args, struct targets *listed)
{
	int err;

	if (!is_selective(args)) {
		listed->count = ipc_list_monitors(ANY_BUS, &listed->monitors);
		return fail_if(NULL, MIN(listed->count, 0), NULL);
	}
	err = targets_find(args, TARGETS_KEEP_MOVED | TARGETS_QUIET_UNKNOWN, listed);
	for (int i = 0; i < listed->unknown.count; i++)
		finding(PROBLEM, "display",
			"no display has the label %s; check that its adapter is plugged in and its unit runs, and see 'necctl list'",
			listed->unknown.label[i]);
	return err;
}

static int check_buses(const struct args *args, const struct bus *buses, int count)
{
	struct checks all = { .buses = text_buffer(count * sizeof(*all.buses)) };
	int err = list_displays(args, &all.listed);

	if (err)
		return err;
	all.tasks = text_buffer((all.listed.count + 2 * count) * sizeof(*all.tasks));
	for (int i = 0, checked = 0; i < count; i++) {
		if (!is_selective(args) || has_bus(&all.listed, buses[i].number))
			add_tasks(&all, &all.buses[checked++], &buses[i]);
	}
	refresh_duplicates(&all.listed, count == 1 ? buses->number : ANY_BUS);
	if (all.count)
		job_run(all.tasks, all.count, run_task, &all);
	free(all.listed.monitors);
	return 0;
}

/* Does not connect, because that might take the display's one connection from its user. */
static void suggest_address(const char *name)
{
	struct lan_address address;
	const char *why;

	if (!address_parse(&address, text_after(name, LAN_SCHEME), &why))
		why = text_format("%s is not attached; run 'sudo necctl attach %s'", name, name);
	finding(PROBLEM, "port", "%s", why);
}

static int doctor(const struct args *args)
{
	const char *name = args->words[0] ?: option(args, &opt_bus);
	struct bus *buses = NULL;
	int err, chosen = 0, count = check_module() ? ipc_list_buses(&buses) : 0;
	struct args selection = *args;
	char path[PATH_MAX];
	const char *why;
	dev_t device;

	if (count < 0)
		return fail_if(NULL, count, NULL);
	if (name)
		option_set(&selection, &opt_bus, name);
	for (int i = 0; i < count; i++) {
		if (!name || buses_match_name(&buses[i], name))
			buses[chosen++] = buses[i];
	}
	err = chosen ? check_buses(&selection, buses, chosen) : 0;
	free(buses);
	if (chosen)
		return err;
	if (!name) {
		suggest_ports();
		return 0;
	}
	if (text_after(name, LAN_SCHEME)) {
		suggest_address(name);
		return 0;
	}
	port_path(name, path);
	if (port_find(path, &device, &why))
		finding(PROBLEM, "port", "%s", why);
	else
		suggest_port(path, device, PROBLEM);
	return 0;
}

const struct subcommand cmd_doctor = {
	.name = "doctor",
	.usage = "[TTY|tcp://HOST]",
	.summary = "find what is wrong, or why a screen is black",
	.help = "Check the module, its line discipline, the port, your permissions and each\n"
		"display, and say what to do about each finding. It changes nothing. Only root\n"
		"sees who else holds a port. The exit status is 1 if there is a problem.\n\n"
		"A display has one if it is silent, off or in standby, has no signal, a muted\n"
		"screen or its backlight at 0, or reports a fault. With -m, only those displays\n"
		"and their ports are checked:\n\n"
		"  necctl doctor -m lobby",
	.options = OPTIONS(&opt_bus, &opt_monitor),
	.max = 1,
	.verbatim = true,
	.choices = { COMPLETE_FILES },
	.run = doctor,
};
