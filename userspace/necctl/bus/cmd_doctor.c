// SPDX-License-Identifier: GPL-2.0
/* doctor: look for problems, from the module down to each display. It changes nothing. */
#include <glob.h>
#include <stdlib.h>
#include <unistd.h>

#include "base/complete.h"
#include "subcommands.h"
#include "bus/displays.h"
#include "bus/finding.h"
#include "bus/bridge.h"
#include "base/file.h"
#include "bus/module.h"
#include "bus/port.h"
#include "base/job.h"
#include "base/ipc.h"
#include "base/errors.h"
#include "base/fail.h"
#include "base/buses.h"
#include "base/scan_state.h"

#define TTY_CLASS "/sys/class/tty/"
#define BUS_CLASS "/sys/class/necmon/"
/* How long a doubled reply to the last request may take. */
#define LAST_REPLY_MS 700

/* A bus that is being examined, with how many damaged replies it had seen before. */
struct examined {
	struct bus bus;
	unsigned long damaged;
	bool has_monitors;
};

/* @tasks has, for each bus: the bus, its displays, and the bus again. */
struct examination {
	struct examined *buses;
	struct targets listed;
	struct monitor *tasks;
	int count;
};

static bool check_module(void)
{
	int discipline = module_discipline();
	struct text why;

	if (discipline < 0)
		finding_add(PROBLEM, "module", module_explain_absence());
	else if (module_lost_discipline(&why))
		finding_add(PROBLEM, "discipline", why);
	else
		finding_add(OK, "module",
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
		finding_add(if_taken, "port", why);
		return false;
	}
	if (port_has_user(device, path, PORT_OTHER, &why)) {
		text_add(&why, "; one program at a time may use it, beside the driver's clients");
		finding_add(WARNING, "port", why);
	}
	return true;
}

static void suggest_port(const char *path, dev_t device, enum level if_taken)
{
	if (check_port(path, device, if_taken))
		finding_add(
			if_taken, "port",
			text_format(
				"%s is not attached; if the displays are on it, run 'sudo necctl attach %s'",
				path, path));
}

static void suggest_ports(void)
{
	glob_t ports = {};

	finding_add(PROBLEM, "bus",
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
	finding_add(
		PROBLEM, "permission",
		text_format(
			"you may read the displays but not change them, because %s is closed to you; run 'sudo usermod -aG video $USER' and log in again, and check that necmon's udev rules are installed",
			path.s));
}

static unsigned long count_damaged(const struct bus *bus)
{
	return strtoul(file_read(BUS_CLASS "necmon%d/statistics/rx_errors", bus->number).s, NULL,
		       10);
}

/* Only errors during this run count, so that a fault that was fixed is not reported. */
static void check_replies(const struct examined *examined, const struct targets *listed)
{
	const struct bus *bus = &examined->bus;

	if (!job_sleep(LAST_REPLY_MS))
		displays_check_doubled(listed, bus->number);
	if (count_damaged(bus) != examined->damaged)
		finding_add(
			WARNING, "bus",
			text_format(
				"some replies on %s were damaged; check that no two displays share a monitor ID%s",
				bus_endpoint(bus), *bus->address ? "" : ", and the cable"));
}

static void check_silence(const struct bus *bus)
{
	int err = count_damaged(bus) ? -EBADMSG : -ETIMEDOUT;

	finding_add(PROBLEM, "bus",
		    text_format("no display was found on %s%s: %s", bus_endpoint(bus),
				bus_is_scanning(bus) ? " so far, though the scan goes on" : "",
				errors_explain(&(struct monitor){ .bus = bus->number }, err).s));
}

static void check_bus(const struct examined *examined)
{
	const struct bus *bus = &examined->bus;
	char path[PATH_MAX];
	struct text why;

	finding_add(OK, "bus",
		    text_format("%s is attached as necmon%d%s", bus_endpoint(bus), bus->number,
				*bus->serdev ? ", by the device tree" : ""));
	if (*bus->serdev && port_is_serdev_console(&why))
		finding_add(PROBLEM, "port", why);
	if (port_of_bus(bus, path))
		check_port(path, bus->device, PROBLEM);
	check_permission(bus);
	if (examined->has_monitors)
		scan_state_warn(bus->number);
	else
		check_silence(bus);
}

static int examine(const struct monitor *task, const void *context)
{
	const struct examination *all = context;
	const struct examined *examined = all->buses;

	while (examined->bus.number != task->bus)
		examined++;
	if (task == all->tasks || task[-1].bus != task->bus)
		check_bus(examined);
	else if (task->id)
		displays_check(&all->listed, targets_lookup(&all->listed, task->bus, task->id));
	else if (examined->has_monitors)
		check_replies(examined, &all->listed);
	return 0;
}

static void add_tasks(struct examination *all, struct examined *examined, const struct bus *bus)
{
	*examined = (struct examined){ *bus, count_damaged(bus), false };
	all->tasks[all->count++].bus = bus->number;
	for (int i = 0; i < all->listed.count; i++) {
		if (all->listed.monitors[i].bus == bus->number) {
			all->tasks[all->count++] = all->listed.monitors[i];
			examined->has_monitors = true;
		}
	}
	all->tasks[all->count++].bus = bus->number;
}

static int check_buses(const struct bus *buses, int count)
{
	struct examination all = { .buses = calloc(count, sizeof(*all.buses)) };
	int err = 0;

	all.listed.count = ipc_list_monitors(ANY_BUS, &all.listed.monitors);
	all.tasks = calloc(MAX(all.listed.count, 0) + 2 * count, sizeof(*all.tasks));
	if (all.buses && all.tasks) {
		for (int i = 0; i < count; i++)
			add_tasks(&all, &all.buses[i], &buses[i]);
		displays_refresh_twins(&all.listed, count == 1 ? buses->number : ANY_BUS);
		job_run(all.tasks, all.count, examine, &all);
	} else {
		err = -ENOMEM;
	}
	free(all.tasks);
	free(all.listed.monitors);
	free(all.buses);
	return err;
}

/* Does not connect, because that might take the display's one connection from its user. */
static void suggest_address(const char *name)
{
	struct bridge bridge;
	struct text why;

	if (!bridge_parse(&bridge, text_after(name, BRIDGE_SCHEME), &why))
		why = text_format("%s is not attached; run 'sudo necctl attach %s'", name, name);
	finding_add(PROBLEM, "port", why);
}

static int doctor(const struct args *args)
{
	const char *name = args->words[0] ?: args->option[OPT_BUS];
	struct bus *buses = NULL;
	int err, chosen = 0, count = check_module() ? ipc_list_buses(&buses) : 0;
	char path[PATH_MAX];
	struct text why;
	dev_t device;

	for (int i = 0; i < count; i++) {
		if (!name || buses_match_name(&buses[i], name))
			buses[chosen++] = buses[i];
	}
	err = chosen ? check_buses(buses, chosen) : MIN(count, 0);
	free(buses);
	if (chosen || err)
		return fail_if(NULL, err, NULL);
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
		finding_add(PROBLEM, "port", why);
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
