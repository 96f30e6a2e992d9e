// SPDX-License-Identifier: GPL-2.0
/* attach and detach: giving a port to the driver, and taking it back. */
#include <fcntl.h>
#include <signal.h>
#include <stdlib.h>
#include <sys/ioctl.h>
#include <sys/prctl.h>
#include <unistd.h>

#include "command.h"
#include "host/holder.h"
#include "host/module.h"
#include "host/port.h"
#include "interrupt.h"
#include "report.h"
#include "targets.h"

#define FIRST_DISPLAY_MS 6000
#define VACANCY_MS	 500
#define READY_CHECK_MS	 50
#define PORT_FLAGS	 (O_RDWR | O_NOCTTY | O_NONBLOCK | O_CLOEXEC)

static const struct {
	enum option_id option;
	int attribute;
} bus_options[] = {
	{ OPT_IDS, NECMON_A_DECLARE },		{ OPT_SCAN, NECMON_A_SCAN },
	{ OPT_INTERVAL, NECMON_A_INTERVAL_MS }, { OPT_TIMEOUT, NECMON_A_TIMEOUT_MS },
	{ OPT_RETRIES, NECMON_A_RETRIES },	{ OPT_SETTLE, NECMON_A_SETTLE_MS },
	{ OPT_CACHE, NECMON_A_CACHE_MS },	{ OPT_POLL, NECMON_A_POLL_MS },
};

/**
 * struct setup - what the options say about the new bus
 * @settings: one for each of bus_options[]; empty if it was not given
 * @ids: the list of --ids or --scan
 */
struct setup {
	struct bus_setting settings[ARRAY_SIZE(bus_options)];
	struct ids ids;
};

static int parse_setup(const struct args *args, struct setup *setup)
{
	struct text why;

	if (args->option[OPT_IDS] && args->option[OPT_SCAN])
		return fail_usage("--ids means that there is no scan; leave out one of the two");
	for (size_t i = 0; i < ARRAY_SIZE(bus_options); i++) {
		struct bus_setting *setting = &setup->settings[i];
		enum option_id id = bus_options[i].option;
		const char *word = args->option[id];

		if (!word)
			continue;
		setting->attribute = bus_options[i].attribute;
		if (id == OPT_IDS || id == OPT_SCAN) {
			setting->ids = &setup->ids;
			if ((*word || id == OPT_IDS) && ids_parse(word, &setup->ids, &why))
				return fail_usage("--%s: %s", option_specs[id].name, why.s);
		} else if (necmon_number_parse(word, &setting->number)) {
			return fail_usage("--%s: '%s' is no number", option_specs[id].name, word);
		}
	}
	return 0;
}

/* One at a time, to tell which is refused; the IDs come first, before the scan can start. */
static int apply_setup(int bus, const struct setup *setup)
{
	int err = 0;

	for (size_t i = 0; i < ARRAY_SIZE(bus_options) && !err; i++) {
		if (setup->settings[i].attribute)
			err = check(NULL, ipc_bus_set(bus, &setup->settings[i]),
				    text_of("--%s", option_specs[bus_options[i].option].name).s);
	}
	return err;
}

static int find_bus(dev_t device, struct bus *bus)
{
	struct bus *buses;
	int count = ipc_buses(&buses), err = count < 0 ? count : -ENODEV;

	for (int i = 0; i < count; i++) {
		if (buses[i].device == device) {
			*bus = buses[i];
			err = 0;
		}
	}
	free(buses);
	return err;
}

static int fail_port(const char *path, int err)
{
	if (err == -EPERM || err == -EACCES)
		return fail(err, "%s: not allowed; use sudo", path);
	if (err == -ENOTTY || err == -EINVAL || err == -EOPNOTSUPP)
		return fail_usage("%s is not a serial port that can be attached", path);
	if (err == -EIO || err == -ENXIO || err == -ENODEV)
		return fail(-ENODEV, "%s: there is no working port behind this name", path);
	return fail(-EIO, "%s: %s; 'sudo necctl doctor %s' may tell why", path, strerror(-err),
		    path);
}

/* Everything that can be refused without touching the port. */
static int check_port(const char *path, dev_t *device)
{
	struct text why;
	int err = port_find(path, device, &why);

	if (err)
		return fail(err, "%s", why.s);
	return port_is_console(*device, path, &why) ? fail(-EIO, "%s", why.s) : 0;
}

static int prepare_driver(struct holder *holder)
{
	struct text why;
	int err = module_load(&why);

	if (err)
		return fail(err, "%s", why.s);
	if (module_clashes(&why))
		return fail(-EIO, "%s", why.s);
	holder->events = ipc_subscribe();
	return holder->events < 0 ? check(NULL, holder->events, NULL) : 0;
}

static int prepare_port(struct holder *holder, const char *name, char *path, dev_t *device)
{
	const char *address = text_behind(name, BRIDGE_SCHEME);
	struct text why;
	int err;

	if (!address) {
		port_path(name, path);
		return check_port(path, device) ?: prepare_driver(holder);
	}
	if (bridge_parse(&holder->bridge, address, &why))
		return fail_usage("%s", why.s);
	err = prepare_driver(holder);
	if (err)
		return err;
	err = bridge_open(&holder->bridge, path, &why);
	return err ? fail(err, "%s", why.s) : check_port(path, device);
}

/* A holder that was told to end a moment ago gets the time to do so. */
static int await_vacancy(const char *path, dev_t device)
{
	long long deadline = now_ms() + VACANCY_MS;
	struct text why;
	struct bus bus;

	while (!find_bus(device, &bus) && port_has_user(device, path, PORT_HOLDER, &why)) {
		if (now_ms() > deadline)
			return fail(-EIO, "%s, and already attached as necmon%d", why.s,
				    bus.number);
		if (interrupt_poll(NULL, 0, READY_CHECK_MS))
			return -EINTR;
	}
	return 0;
}

static int take_port(struct holder *holder, const char *path, dev_t device,
		     const struct setup *setup)
{
	int discipline = module_discipline(), err;
	/* A bus outlives a killed holder if the port is open elsewhere. Then we take it over. */
	bool was_attached = !find_bus(device, &holder->bus);
	struct text why;

	if (port_has_user(device, path, PORT_RIVAL, &why))
		report_note("warning: %s", why.s);
	holder->tty = open(path, PORT_FLAGS);
	if (holder->tty < 0 || ioctl(holder->tty, TIOCSETD, &discipline))
		return fail_port(path, -errno);
	err = find_bus(device, &holder->bus);
	if (!check(NULL, err, path))
		err = apply_setup(holder->bus.number, setup);
	if (err && !was_attached)
		holder_release(holder->tty);
	return err;
}

/* Return: how many displays answer, or a negative errno. */
static int count_online(int bus)
{
	struct display *displays;
	int online = 0, count = ipc_displays(bus, &displays);

	for (int i = 0; i < count; i++)
		online += displays[i].online;
	free(displays);
	return count < 0 ? count : online;
}

static int await_displays(struct bus *bus, bool declared)
{
	long long deadline = now_ms() + FIRST_DISPLAY_MS;

	for (;;) {
		int online = ipc_bus(bus->number, bus) ?: count_online(bus->number);
		bool waiting = bus->pending.count || (bus->scan.count && now_ms() < deadline);

		if (online < 0 || !waiting || (online && !declared))
			return online;
		report_progress("%s: waiting for displays", bus->tty);
		if (interrupt_poll(NULL, 0, READY_CHECK_MS))
			return -EINTR;
	}
}

static int announce(const struct args *args, struct bus *bus)
{
	int online = await_displays(bus, args->option[OPT_IDS]);
	struct args listing = {};
	struct text name = text_of("necmon%d", bus->number);

	if (online < 0)
		return check(NULL, online, args->words[0]);
	report_line("%s is attached as %s", args->words[0], name.s);
	if (!online)
		report_note("no display has answered yet: %s", report_cause(-ETIMEDOUT));
	if (!online && !args->option[OPT_IDS])
		return 0;
	listing.option[OPT_BUS] = name.s;
	return list_command.run(&listing);
}

static void let_go(struct holder *holder)
{
	if (holder->tty >= 0)
		close(holder->tty);
	holder->tty = -1;
	bridge_close(&holder->bridge);
}

/* One process holds the port and serves its bridge, while the other waits for displays. */
static int split(const struct args *args, struct holder *holder)
{
	bool foreground = args->option[OPT_FOREGROUND];
	pid_t child;

	ipc_close();
	signal(SIGCHLD, SIG_IGN);
	child = fork();
	if (child < 0) {
		report_errno(NULL, -errno, "fork");
		holder_release(holder->tty);
		return -EIO;
	}
	if (foreground == !child) {
		if (foreground)
			prctl(PR_SET_PDEATHSIG, SIGKILL);
		let_go(holder);
		return announce(args, &holder->bus);
	}
	report_discard();
	if (!foreground)
		holder_leave_session(holder);
	holder_run(holder);
	interrupt_forgive();
	return 0;
}

static int attach(const struct args *args)
{
	struct holder holder = { .tty = -1, .bridge = { .master = -1, .socket = -1 } };
	struct setup setup = {};
	char path[PATH_MAX];
	dev_t device = 0;
	int err;

	holder_prepare();
	err = parse_setup(args, &setup);
	if (!err)
		err = prepare_port(&holder, args->words[0], path, &device);
	if (!err)
		err = await_vacancy(path, device);
	if (!err)
		err = take_port(&holder, path, device, &setup);
	if (!err)
		err = split(args, &holder);
	let_go(&holder);
	return err;
}

static int detach(const struct args *args)
{
	char path[PATH_MAX];
	struct bus bus;
	int tty, err;

	if (args->count && args->option[OPT_BUS])
		return fail_usage("name the port once: with -b, or behind the command");
	err = targets_bus(args->words[0] ?: args->option[OPT_BUS], &bus);
	if (err)
		return err;
	if (!port_of_bus(&bus, path))
		return fail(-ENODEV, "%s has no file in /dev; end the process that holds it",
			    bus.tty);
	tty = open(path, PORT_FLAGS);
	if (tty < 0)
		return fail_port(path, -errno);
	err = holder_release(tty);
	close(tty);
	return err ? fail_port(path, err) : 0;
}

const struct command attach_command = {
	.name = "attach",
	.usage = "TTY|tcp://HOST[:PORT]",
	.summary = "give a port to the driver",
	.help = "Give a serial port, or a display's LAN port (7142), to the driver, loading the\n"
		"module if need be. Returns when the first display is ready, or all of --ids. A\n"
		"process stays behind until the port is detached or unplugged. Needs root.\n\n"
		"  sudo necctl attach /dev/ttyUSB0\n"
		"  sudo necctl attach /dev/ttyS1 --ids 1-9 --poll-ms 0",
	.options = TAKES(IDS) | TAKES(SCAN) | TAKES(FOREGROUND) | TAKES(INTERVAL) | TAKES(TIMEOUT) |
		   TAKES(RETRIES) | TAKES(SETTLE) | TAKES(CACHE) | TAKES(POLL),
	.min = 1,
	.max = 1,
	.layout = LAYOUT_TABLE,
	.run = attach,
};

const struct command detach_command = {
	.name = "detach",
	.usage = "[BUS]",
	.summary = "make it an ordinary port again",
	.help = "Take a port back from the driver. With one bus, it need not be named.\n\n"
		"  sudo necctl detach /dev/ttyUSB0",
	.options = TAKES(BUS),
	.max = 1,
	.run = detach,
};
