// SPDX-License-Identifier: GPL-2.0
#include <err.h>
#include <fcntl.h>
#include <limits.h>
#include <poll.h>
#include <stdlib.h>
#include <sys/epoll.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <termios.h>
#include <unistd.h>

#include "base/config.h"
#include "base/loop.h"
#include "base/socket.h"
#include "line/port.h"

#define OPEN_FLAGS (O_RDWR | O_NOCTTY | O_NONBLOCK | O_CLOEXEC)

static struct port_config config;
static char name[PATH_MAX + 8];
static int data_fd = -1;

/*
 * What is watched while no host is there: a socket's listener, or for a pty an edge-triggered
 * epoll on the master, which itself polls as hung up for as long as its slave is closed.
 */
static int idle_fd = -1;
static bool idle;

/* A socket's client has shut down its side, but may be waiting for replies. */
static bool half_closed;

static void on_data(int slot);
static void on_idle(int slot);

static void set_idle(bool value)
{
	idle = value;
	loop_watch(WATCH_PORT, idle ? idle_fd : data_fd, idle ? on_idle : on_data);
}

static int make_raw(int fd)
{
	struct termios termios;

	if (tcgetattr(fd, &termios))
		return -1;
	cfmakeraw(&termios);
	cfsetspeed(&termios, B9600);
	termios.c_iflag &= ~IXOFF;
	termios.c_cflag &= ~(CSTOPB | CRTSCTS);
	termios.c_cflag |= CLOCAL | CREAD;
	return tcsetattr(fd, TCSANOW, &termios);
}

static void link_to(const char *target)
{
	struct stat status;

	if (!lstat(config.path, &status) && S_ISLNK(status.st_mode))
		unlink(config.path);
	if (symlink(target, config.path))
		err(EXIT_FAILURE, "cannot make the link %s", config.path);
}

static void open_pty(void)
{
	struct epoll_event event = { .events = EPOLLIN | EPOLLET };
	char slave[64];

	data_fd = posix_openpt(OPEN_FLAGS);
	if (data_fd < 0 || grantpt(data_fd) || unlockpt(data_fd) || make_raw(data_fd) ||
	    ptsname_r(data_fd, slave, sizeof(slave)))
		err(EXIT_FAILURE, "cannot make a pty");
	if (idle_fd < 0)
		idle_fd = epoll_create1(EPOLL_CLOEXEC);
	if (epoll_ctl(idle_fd, EPOLL_CTL_ADD, data_fd, &event))
		err(EXIT_FAILURE, "epoll");
	/* Only a slave that has been open shows as closed. */
	close(open(slave, OPEN_FLAGS));
	if (config.path)
		link_to(slave);
	snprintf(name, sizeof(name), "pty %s", slave);
	set_idle(true);
}

static void open_tty(void)
{
	data_fd = open(config.path, OPEN_FLAGS);
	if (data_fd < 0 || make_raw(data_fd))
		err(EXIT_FAILURE, "cannot use %s as a serial port", config.path);
	snprintf(name, sizeof(name), "tty %s", config.path);
	set_idle(false);
}

static void open_unix(void)
{
	idle_fd = listen_unix(config.path);
	snprintf(name, sizeof(name), "unix %s", config.path);
	set_idle(true);
}

static void open_tcp(void)
{
	idle_fd = listen_loopback(&config.tcp_port);
	snprintf(name, sizeof(name), "tcp 127.0.0.1:%u", config.tcp_port);
	set_idle(true);
}

static void host_left(void)
{
	struct termios termios;

	if (config.kind == PORT_TTY)
		errx(EXIT_FAILURE, "%s was hung up", config.path);
	if (config.kind != PORT_PTY) {
		close(data_fd);
		data_fd = -1;
	} else if (!tcgetattr(data_fd, &termios) && termios.c_lflag & ECHO) {
		/* A hangup puts the slave back into cooked mode. */
		make_raw(data_fd);
	}
	half_closed = false;
	set_idle(true);
	config.disconnect();
}

static void on_next_client(int slot)
{
	(void)slot;
	host_left();
}

static void reset_client(void)
{
	const struct linger abort = { .l_onoff = 1 };

	setsockopt(data_fd, SOL_SOCKET, SO_LINGER, &abort, sizeof(abort));
	host_left();
}

static void on_data(int slot)
{
	bool is_socket = config.kind == PORT_UNIX || config.kind == PORT_TCP;
	u8 bytes[1024];
	ssize_t count = read(data_fd, bytes, sizeof(bytes));

	(void)slot;
	if (count > 0 && is_socket && settings.connection != CONNECTION_SERVE) {
		if (settings.connection == CONNECTION_FORGOTTEN)
			settings.connection = CONNECTION_SERVE;
		reset_client();
	} else if (count > 0) {
		config.receive(bytes, count);
	} else if (!count && is_socket) {
		half_closed = true;
		loop_watch(WATCH_PORT, idle_fd, on_next_client);
	} else if (!count || errno != EAGAIN) {
		host_left();
	}
}

/* Whether a pty's slave is open, or has left something to read. */
static bool slave_is_back(void)
{
	struct pollfd master = { .fd = data_fd, .events = POLLIN };

	poll(&master, 1, 0);
	return master.revents != POLLHUP;
}

static void on_idle(int slot)
{
	struct epoll_event event;

	(void)slot;
	if (config.kind == PORT_PTY) {
		epoll_wait(idle_fd, &event, 1, 0);
		set_idle(!slave_is_back());
	} else {
		data_fd = accept4(idle_fd, NULL, NULL, SOCK_NONBLOCK | SOCK_CLOEXEC);
		set_idle(data_fd < 0);
		if (!idle && settings.connection == CONNECTION_TAKEN)
			host_left();
	}
}

static void remove_path(void)
{
	unlink(config.path);
}

void port_open(const struct port_config *wanted)
{
	static void (*const openers[])(void) = {
		[PORT_PTY] = open_pty,
		[PORT_TTY] = open_tty,
		[PORT_UNIX] = open_unix,
		[PORT_TCP] = open_tcp,
	};

	config = *wanted;
	openers[config.kind]();
	if (config.path && config.kind != PORT_TTY)
		atexit(remove_path);
}

const char *port_name(void)
{
	return name;
}

size_t port_write(const u8 *bytes, size_t count)
{
	ssize_t written;

	/* A host that has only just arrived has not been noticed yet. */
	if (idle && idle_fd >= 0)
		on_idle(WATCH_PORT);
	if (idle || data_fd < 0)
		return 0;
	written = write(data_fd, bytes, count);
	return written < 0 ? 0 : written;
}

void port_all_sent(void)
{
	if (half_closed)
		host_left();
}

bool port_drop(void)
{
	if (config.kind == PORT_TTY || idle_fd < 0)
		return false;
	if (config.kind == PORT_PTY) {
		close(data_fd);
		open_pty();
		config.disconnect();
	} else if (!idle) {
		host_left();
	}
	return true;
}
