// SPDX-License-Identifier: GPL-2.0
/* What the process that holds a port does, from when the port is attached until it exits. */
#include <glob.h>
#include <stdlib.h>
#include <sys/ioctl.h>
#include <sys/socket.h>
#include <sys/un.h>
#include <unistd.h>

#include "base/fail.h"
#include "base/interrupt.h"
#include "base/ipc.h"
#include "bus/holder.h"
#include "controls/io.h"

int holder_release(int tty)
{
	const int discipline = N_TTY;

	return ioctl(tty, TIOCSETD, &discipline) ? -errno : 0;
}

/* If events were lost, check the port's line discipline instead. */
static bool is_detached(const struct holder *holder)
{
	struct event event;
	int discipline, err = event_receive(&event);

	if (!err)
		return event.command == NECMON_CMD_BUS_DEL_NTF &&
		       event.monitor.bus == holder->bus.number &&
		       !strcmp(event.tty, holder->bus.tty);
	return ioctl(holder->tty, TIOCGETD, &discipline) || discipline == N_TTY;
}

/* The protocol of sd_notify(3), which is not worth a library in a static build. */
static void notify_ready(void)
{
	static const char ready[] = "READY=1";
	struct sockaddr_un address = { .sun_family = AF_UNIX };
	const char *path = getenv("NOTIFY_SOCKET");
	size_t len = path ? strlen(path) : 0;
	int fd;

	if (!len || len > sizeof(address.sun_path))
		return;
	memcpy(address.sun_path, path, len);
	if (*path == '@')
		*address.sun_path = '\0';
	fd = socket(AF_UNIX, SOCK_DGRAM | SOCK_CLOEXEC, 0);
	if (fd < 0 || sendto(fd, ready, strlen(ready), 0, (struct sockaddr *)&address,
			     offsetof(struct sockaddr_un, sun_path) + len) < 0)
		perror("necctl: cannot tell the service manager that the port is ready");
	if (fd >= 0)
		close(fd);
}

/* Relays until a signal comes or @until is readable. Returns false if the port has gone. */
static bool serve(struct holder *holder, int until)
{
	enum {
		TTY,
		EVENTS,
		SOCKET,
		MASTER,
		READY_PIPE,
		UNTIL,
		COUNT
	};
	struct relay *relay = &holder->relay;
	const void *mark = text_mark();

	while (!interrupt_pending()) {
		int timeout_ms = relay_run_timers(relay);
		struct pollfd fds[COUNT] = {
			[TTY] = { holder->tty, 0, 0 },
			[EVENTS] = { holder->events, POLLIN, 0 },
			[SOCKET] = { relay->socket, POLLIN, 0 },
			[MASTER] = { relay->master, POLLIN, 0 },
			[READY_PIPE] = { holder->ready_pipe, 0, 0 },
			[UNTIL] = { until, POLLIN, 0 },
		};

		text_release(mark);
		if (relay->has_outcome)
			ipc_set_relayed(holder->bus.number, relay->tx_bytes, relay->error);
		relay->has_outcome = false;

		if (interrupt_poll(fds, COUNT, timeout_ms) < 0 || fds[UNTIL].revents)
			break;
		if (fds[TTY].revents || (fds[EVENTS].revents && is_detached(holder)))
			return false;
		if (fds[READY_PIPE].revents) {
			close(holder->ready_pipe);
			holder->ready_pipe = -1;
			notify_ready();
		}
		/* Handle a closed socket first, so that the next frame gets a new connection. */
		if (fds[SOCKET].revents)
			relay_receive(relay);
		else if (fds[MASTER].revents)
			relay_send(relay);
	}
	return true;
}

/* A child asks the display, since on a LAN bus its frames need us to go on relaying. */
static int disarm(struct holder *holder, const struct bus *bus)
{
	int ends[2], err = -EIO;
	pid_t child;

	interrupt_ignore();
	child = pipe(ends) ? -1 : fork();
	if (child < 0)
		return fail_if(NULL, -errno, "cannot disarm the watchdog");
	if (!child) {
		ipc_close();
		err = watchdog_disarm(bus);
		_exit(write(ends[1], &err, sizeof(err)) < 0);
	}
	close(ends[1]);
	if (serve(holder, ends[0]) && read(ends[0], &err, sizeof(err)) < 0)
		err = -errno;
	close(ends[0]);
	return err;
}

/*
 * Init sends the same signal before a halt as before a reboot. So under nowayout the port stays with
 * the driver, which can tell the two apart. A LAN bus cannot outlive us, and is disarmed anyway.
 */
int holder_run(struct holder *holder)
{
	struct bus bus;
	int err = 0;

	if (!serve(holder, -1))
		return 0;
	interrupt_clear();
	if (!ipc_get_bus(holder->bus.number, &bus) && bus.watchdog_armed) {
		if (bus.watchdog_nowayout && !*bus.address)
			return 0;
		err = disarm(holder, &bus);
	}
	holder_release(holder->tty);
	return err;
}

int watchdog_disarm(const struct bus *bus)
{
	const struct monitor monitor = { .bus = bus->number, .id = bus->watchdog_id };
	const struct necmon_control armed = control_named("cm_watchdog").spec;
	int err = ipc_set_param(&monitor, armed.opcode, 0,
				NECMON_F_REPEATABLE | NECMON_F_UNCHECKED | NECMON_F_VERIFY,
				armed.off);

	if (!err)
		return 0;
	return fail_on(
		&monitor, err,
		"cannot disarm its watchdog, which restarts this computer unless it is fed: %s",
		fail_explain(&monitor, err));
}

const char *watchdog_device(const struct monitor *monitor)
{
	const char *name = "";
	glob_t found;

	if (glob(text_format("/sys/class/necmon/%s/watchdog/watchdog*", monitor_name(monitor)), 0,
		 NULL, &found))
		return name;
	name = text_format("%s", strrchr(found.gl_pathv[0], '/') + 1);
	globfree(&found);
	return name;
}
