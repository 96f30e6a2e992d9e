// SPDX-License-Identifier: GPL-2.0
#include <dirent.h>
#include <fcntl.h>
#include <stdlib.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "host/holder.h"
#include "interrupt.h"

void holder_prepare(void)
{
	int fd;

	do {
		fd = open("/dev/null", O_RDWR);
	} while (fd >= 0 && fd <= STDERR_FILENO);
	if (fd >= 0)
		close(fd);
}

int holder_release(int tty)
{
	const int discipline = N_TTY;

	return ioctl(tty, TIOCSETD, &discipline) ? -errno : 0;
}

void holder_leave_session(const struct holder *holder)
{
	struct dirent *entry;
	DIR *fds;
	int null;

	setsid();
	if (chdir("/"))
		perror("necctl: /");
	fds = opendir("/proc/self/fd");
	while (fds && (entry = readdir(fds))) {
		int fd = (int)strtol(entry->d_name, NULL, 10);

		if (fd > STDERR_FILENO && fd != dirfd(fds) && fd != holder->tty &&
		    fd != holder->events && fd != holder->bridge.master &&
		    fd != holder->bridge.socket)
			close(fd);
	}
	if (fds)
		closedir(fds);
	null = open("/dev/null", O_RDWR);
	for (int fd = STDIN_FILENO; null >= 0 && fd <= STDERR_FILENO; fd++)
		dup2(null, fd);
	if (null >= 0)
		close(null);
}

/* If events were lost, the port itself tells. */
static bool is_detached(const struct holder *holder)
{
	struct event event;
	int discipline, err = ipc_event(&event);

	if (!err)
		return event.command == NECMON_CMD_BUS_DEL_NTF &&
		       event.display.bus == holder->bus.number &&
		       !strcmp(event.tty, holder->bus.tty);
	return ioctl(holder->tty, TIOCGETD, &discipline) || discipline == N_TTY;
}

void holder_run(struct holder *holder)
{
	enum {
		TTY,
		EVENTS,
		SOCKET,
		MASTER,
		COUNT
	};

	while (!interrupted()) {
		struct pollfd fds[COUNT] = {
			[TTY] = { holder->tty, 0, 0 },
			[EVENTS] = { holder->events, POLLIN, 0 },
			[SOCKET] = { holder->bridge.socket, POLLIN, 0 },
			[MASTER] = { holder->bridge.master, POLLIN, 0 },
		};

		if (interrupt_poll(fds, COUNT, -1) < 0)
			break;
		if (fds[TTY].revents || (fds[EVENTS].revents && is_detached(holder)))
			return;
		/* A close comes first, so that the next frame gets a new connection. */
		if (fds[SOCKET].revents)
			bridge_receive(&holder->bridge);
		else if (fds[MASTER].revents)
			bridge_send(&holder->bridge);
	}
	holder_release(holder->tty);
}
