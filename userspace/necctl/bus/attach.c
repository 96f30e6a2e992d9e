// SPDX-License-Identifier: GPL-2.0
/* attach and detach: giving a port to the driver, and taking it back. */
#include <fcntl.h>
#include <signal.h>
#include <stdlib.h>
#include <sys/ioctl.h>
#include <sys/prctl.h>
#include <sys/syscall.h>
#include <unistd.h>

#include "base/buses.h"
#include "base/fail.h"
#include "base/interrupt.h"
#include "base/ipc.h"
#include "base/report.h"
#include "base/subcommand.h"
#include "bus/config.h"
#include "bus/holder.h"
#include "bus/module.h"
#include "bus/port.h"
#include "controls/io.h"
#include "subcommands.h"

#define FIRST_MONITOR_MS 6000
#define WATCHDOG_WAIT_MS 10000
#define RELEASE_WAIT_MS	 500
#define READY_CHECK_MS	 50

/* What is being attached. For a display on the LAN, @address is set and the rest is of a pty. */
struct port {
	char path[PATH_MAX];
	dev_t device;
	const struct lan_address *address;
};

/* Opens /dev/null on any closed standard stream, so that the port does not get its number. */
static void reserve_stdio(void)
{
	int fd;

	do {
		fd = open("/dev/null", O_RDWR);
	} while (fd >= 0 && fd <= STDERR_FILENO);
	if (fd >= 0)
		close(fd);
}

/* Finds the bus of @port: by its address if it is on the LAN and has no pty yet. */
static int find_bus(const struct port *port, struct bus *bus)
{
	struct bus *buses;
	int count = ipc_list_buses(&buses), err = count < 0 ? count : -ENODEV;

	for (int i = 0; i < count; i++) {
		if (port->device ?
			    buses[i].device == port->device :
			    port->address && address_matches(port->address, buses[i].address)) {
			*bus = buses[i];
			err = 0;
		}
	}
	free(buses);
	return err;
}

/* A display accepts one connection, so a second bus to its address would be dead. */
static bool is_attached(const struct port *port, const char **why)
{
	struct bus bus;

	if (find_bus(port, &bus))
		return false;
	if (port->address) {
		*why = text_format("%s is already attached as necmon%d", bus.address, bus.number);
		return true;
	}
	if (!port_has_user(port->device, port->path, PORT_HOLDER, why))
		return false;
	text_add(why, ", and already attached as necmon%d", bus.number);
	return true;
}

/* It waits a little, because a holder that has just been told to stop needs time to exit. */
static int wait_until_free(const struct port *port)
{
	long long deadline = monotonic_ms() + RELEASE_WAIT_MS;
	const char *why;

	while (is_attached(port, &why)) {
		if (monotonic_ms() > deadline)
			return fail(-EIO, "%s", why);
		if (interrupt_poll(NULL, 0, READY_CHECK_MS))
			return -EINTR;
	}
	return 0;
}

static int prepare_serial(struct port *port, const char *name)
{
	const char *why;
	int err;

	port_path(name, port->path);
	err = port_find(port->path, &port->device, &why);
	if (err)
		return fail(err, "%s", why);
	if (port_is_console(port->device, port->path, &why))
		return fail(-EIO, "%s", why);
	if (port_has_user(port->device, port->path, PORT_CONFLICTING, &why))
		report_note("warning: %s", why);
	return wait_until_free(port);
}

static int prepare_lan(struct port *port, const char *address, struct relay *relay)
{
	const char *why;
	int err;

	if (address_parse(&relay->address, address, &why))
		return fail_usage("%s", why);
	port->address = &relay->address;
	err = wait_until_free(port);
	if (err)
		return err;
	err = relay_open(relay, port->path, &why) ?: port_find(port->path, &port->device, &why);
	return err ? fail(err, "%s", why) : 0;
}

static int set_discipline(int tty, const char *path)
{
	const char *why;
	int discipline, err = module_load(tty, &why);

	if (err)
		return fail(err, "%s", why);
	if (module_lost_discipline(&why))
		return fail(-EIO, "%s", why);
	discipline = module_discipline();
	return ioctl(tty, TIOCSETD, &discipline) ? port_fail(path, -errno) : 0;
}

/* Tells the driver that this is a LAN bus, and that it will hear what becomes of each frame. */
static int register_relay(int bus, const struct lan_address *address)
{
	struct bus_setting setting = { NECMON_A_ADDRESS, .string = address_format(address) };

	return fail_if(NULL, ipc_set_bus(bus, &setting) ?: ipc_set_relayed(bus, 0, 0),
		       setting.string);
}

/* It subscribes before it looks for the bus, so that the holder cannot miss the bus's removal. */
static int set_up_bus(struct holder *holder, const struct port *port, const struct config *config)
{
	int err;

	holder->events = event_subscribe();
	err = holder->events < 0 ? holder->events : find_bus(port, &holder->bus);
	if (err)
		return fail_if(NULL, err, port->path);
	err = config_apply(config, holder->bus.number);
	if (!err && port->address)
		err = register_relay(holder->bus.number, port->address);
	return err;
}

static int attach_port(struct holder *holder, const struct port *port, const struct config *config)
{
	/* If a holder was killed while the port is open elsewhere, its bus remains: adopt it. */
	bool was_attached = !find_bus(port, &holder->bus);
	int err;

	holder->tty = open(port->path, PORT_OPEN_FLAGS);
	if (holder->tty < 0)
		return port_fail(port->path, -errno);
	err = set_discipline(holder->tty, port->path);
	if (err)
		return err;
	err = set_up_bus(holder, port, config);
	if (err && !was_attached)
		holder_release(holder->tty);
	return err;
}

/* Returns how many displays answer, or a negative errno. */
static int count_online(int bus)
{
	struct monitor *monitors;
	int online = 0, count = ipc_list_monitors(bus, &monitors);

	for (int i = 0; i < count; i++)
		online += monitors[i].online;
	free(monitors);
	return count < 0 ? count : online;
}

static int wait_for_monitors(struct bus *bus, bool declared)
{
	long long deadline = monotonic_ms() + FIRST_MONITOR_MS;

	for (;;) {
		int online = ipc_get_bus(bus->number, bus) ?: count_online(bus->number);
		bool waiting = bus->pending.count || (bus->scan.count && monotonic_ms() < deadline);

		if (online < 0 || !waiting || (online && !declared))
			return online;
		scan_show(bus,
			  MIN(bus->scan.count, MAX(deadline - monotonic_ms(), 0) / SCAN_PROBE_MS));
		if (interrupt_poll(NULL, 0, READY_CHECK_MS))
			return -EINTR;
	}
}

/* A script's next line may open the device. If there will be none, the display can tell why. */
static void report_watchdog(const struct bus *bus)
{
	const struct monitor monitor = { .bus = bus->number, .id = bus->watchdog_id };
	const struct control armed = control_named("cm_watchdog");
	long long deadline = monotonic_ms() + WATCHDOG_WAIT_MS;
	struct reading reading;
	const char *device = watchdog_device(&monitor);
	int err = *device ? 0 : control_read(&monitor, &armed, 0, &reading);

	while (!err && !*device && monotonic_ms() < deadline) {
		err = interrupt_poll(NULL, 0, READY_CHECK_MS) ? -EINTR : 0;
		device = watchdog_device(&monitor);
	}
	if (*device)
		report_line("display %u is the watchdog /dev/%s", monitor.id, device);
	else if (err != -EINTR)
		report_note("warning: display %u is no watchdog so far: %s", monitor.id,
			    err ? fail_explain(&monitor, err) : "see 'dmesg'");
}

static int report_attached(const struct config *config, struct bus *bus)
{
	int online = wait_for_monitors(bus, config_option(config, "ids") ||
						    config_option(config, "watchdog"));
	struct args listing = {};
	const char *name = text_format("necmon%d", bus->number);

	if (online < 0)
		return fail_if(NULL, online, config->args.words[0]);
	report_line("%s is attached as %s", config->args.words[0], name);
	if (bus->watchdog_id)
		report_watchdog(bus);
	if (!online)
		report_note("no display has answered yet: %s",
			    fail_explain(&(struct monitor){ .bus = bus->number }, -ETIMEDOUT));
	if (!online && !config_option(config, "ids"))
		return 0;
	option_set(&listing, &opt_bus, name);
	return cmd_list.run(&listing);
}

static void close_port(struct holder *holder)
{
	if (holder->tty >= 0)
		close(holder->tty);
	holder->tty = -1;
	relay_close(&holder->relay);
}

/*
 * Forks. One process becomes the holder, while the other waits for displays and lists them. The
 * holder is the child, or with --foreground the parent.
 */
static int fork_holder(const struct config *config, struct holder *holder)
{
	bool is_holder, foreground = config_option(config, "foreground");
	int ends[2] = { -1, -1 };
	pid_t child;

	ipc_close();
	fflush(stdout);
	signal(SIGCHLD, SIG_IGN);
	child = foreground && pipe2(ends, O_CLOEXEC) ? -1 : fork();
	if (child < 0) {
		fail_report_errno(NULL, -errno, "fork");
		holder_release(holder->tty);
		return -EIO;
	}
	is_holder = foreground ? child > 0 : child == 0;
	if (!is_holder) {
		if (foreground)
			prctl(PR_SET_PDEATHSIG, SIGKILL);
		close_port(holder);
		return report_attached(config, &holder->bus);
	}
	report_discard();
	holder->ready_pipe = ends[0];
	if (foreground)
		close(ends[1]);
	else if (daemon(0, 0))
		perror("necctl: cannot leave the terminal");
	return holder_run(holder);
}

/* What --check prints. In JSON, "named" tells the udev rule whether the file has the port. */
static void report_options(const struct config *config, int err)
{
	const char *port = config->args.words[0], *path = config_option(config, "config");

	if (report_is_json() && config_option(config, "check"))
		json_object_object_add(report_object(), "named",
				       json_object_new_boolean(config->is_named));
	if (err)
		return;
	if (config->count)
		report_line("%s gets %s", port, config_format(config));
	else if (path && !config->is_named)
		report_line("%s gets no options, since %s has no line for it", port, path);
	else
		report_line("%s gets no options", port);
}

static int attach(const struct args *args)
{
	struct holder holder = { .tty = -1, .relay = { .master = -1, .socket = -1 } };
	const char *address = text_after(args->words[0], LAN_SCHEME);
	struct port port = {};
	struct config config;
	int err;

	reserve_stdio();
	err = config_load(&config, args);
	/* It may have asked the driver for labels, and descriptors are about to be closed. */
	ipc_close();
	if (config_option(&config, "config") || config_option(&config, "check"))
		report_options(&config, err);
	if (err || config_option(&config, "check"))
		return err;
	/* The holder must not keep its caller's pipes and locks open. musl has no close_range(). */
	if (!config_option(&config, "foreground"))
		syscall(__NR_close_range, STDERR_FILENO + 1, ~0U, 0);
	holder.relay.allow_offline = config_option(&config, "allow-offline");
	err = address ? prepare_lan(&port, address, &holder.relay) :
			prepare_serial(&port, args->words[0]);
	if (!err)
		err = attach_port(&holder, &port, &config);
	if (!err)
		err = fork_holder(&config, &holder);
	close_port(&holder);
	return err;
}

const struct subcommand cmd_attach = {
	.name = "attach",
	.usage = "TTY|tcp://HOST[:PORT]",
	.summary = "give a port to the driver",
	.help = "Give a serial port, or a display's LAN port (7142), to the driver, loading the\n"
		"module if need be. Returns when the first display is ready, or all of --ids. A\n"
		"process stays behind until the port is detached or unplugged. Needs root.\n\n"
		"  sudo necctl attach /dev/ttyUSB0\n"
		"  sudo necctl attach /dev/ttyS1 --ids 1-9 --poll-ms 0\n"
		"  sudo necctl attach tcp://192.168.0.10 --labels 1=lobby",
	.options = attach_options,
	.min = 1,
	.max = 1,
	.verbatim = true,
	.layout = LAYOUT_TABLE,
	.choices = { COMPLETE_FILES },
	.run = attach,
};

static int detach(const struct args *args)
{
	const char *path;
	struct bus bus;
	int tty, discipline, err;

	if (args->count && option(args, &opt_bus))
		return fail_usage("name the port once: with -b, or behind the command");
	err = buses_find_one(args->words[0] ?: option(args, &opt_bus), &bus);
	if (err)
		return err;
	if (*bus.serdev)
		return fail(
			-EOPNOTSUPP,
			"necmon%d comes from the device tree, and has no tty to give back; to stop it, run 'echo %s | sudo tee /sys/bus/serial/drivers/necmon/unbind'",
			bus.number, bus.serdev);
	path = port_of_bus(&bus);
	if (!path)
		return fail(-ENODEV, "%s has no file in /dev; end the process that holds it",
			    bus.tty);
	tty = open(path, PORT_OPEN_FLAGS);
	if (tty < 0)
		return port_fail(path, -errno);
	/* A container has ptys of its own, with the same numbers as the host's. */
	if (!ioctl(tty, TIOCGETD, &discipline) && discipline == N_TTY) {
		close(tty);
		return fail(-ENODEV, "%s is not the port of necmon%d; detach it on the host", path,
			    bus.number);
	}
	err = bus.watchdog_armed && !bus.watchdog_nowayout ? watchdog_disarm(&bus) : 0;
	if (err && !option(args, &opt_force)) {
		report_note("the port stays attached; add --force to detach it anyway");
	} else {
		int release_err = holder_release(tty);

		err = release_err ? port_fail(path, release_err) : err;
	}
	close(tty);
	return err;
}

static void complete(char *const *words, int count)
{
	(void)words;
	(void)count;
	complete_buses();
}

const struct subcommand cmd_detach = {
	.name = "detach",
	.usage = "[BUS]",
	.summary = "make it an ordinary port again",
	.help = "Take a port back from the driver. With one bus, it need not be named. An armed\n"
		"watchdog is disarmed first; if that fails, only --force detaches the port.\n\n"
		"  sudo necctl detach /dev/ttyUSB0",
	.options = OPTIONS(&opt_bus, &opt_force),
	.max = 1,
	.verbatim = true,
	.complete = complete,
	.run = detach,
};
