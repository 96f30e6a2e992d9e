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

static struct port_params port;
static char name[PATH_MAX + 8];
static int data_fd = -1;

/*
 * Becomes readable when a host arrives. For a socket it is the listener. A pty's master cannot be
 * polled for that, since it reports POLLHUP for as long as the slave is closed, so for a pty it is
 * an edge-triggered epoll on the master.
 */
static int wait_fd = -1;
static bool no_host;

/* A socket's client has shut down its side, but may be waiting for replies. */
static bool half_closed;

static void on_data(int slot);
static void on_host_arrival(int slot);

static void set_no_host(bool value)
{
	no_host = value;
	loop_watch(LOOP_PORT, no_host ? wait_fd : data_fd, no_host ? on_host_arrival : on_data);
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

	if (!lstat(port.path, &status) && S_ISLNK(status.st_mode))
		unlink(port.path);
	if (symlink(target, port.path))
		err(EXIT_FAILURE, "cannot make the link %s", port.path);
}

static void open_pty(void)
{
	struct epoll_event event = { .events = EPOLLIN | EPOLLET };
	char slave[64];

	data_fd = posix_openpt(OPEN_FLAGS);
	if (data_fd < 0 || grantpt(data_fd) || unlockpt(data_fd) || make_raw(data_fd) ||
	    ptsname_r(data_fd, slave, sizeof(slave)))
		err(EXIT_FAILURE, "cannot make a pty");
	if (wait_fd < 0)
		wait_fd = epoll_create1(EPOLL_CLOEXEC);
	if (epoll_ctl(wait_fd, EPOLL_CTL_ADD, data_fd, &event))
		err(EXIT_FAILURE, "epoll");
	/* The master reports POLLHUP only after the slave has been opened and closed once. */
	close(open(slave, OPEN_FLAGS));
	if (port.path)
		link_to(slave);
	snprintf(name, sizeof(name), "pty %s", slave);
	set_no_host(true);
}

static void open_tty(void)
{
	data_fd = open(port.path, OPEN_FLAGS);
	if (data_fd < 0 || make_raw(data_fd))
		err(EXIT_FAILURE, "cannot use %s as a serial port", port.path);
	snprintf(name, sizeof(name), "tty %s", port.path);
	set_no_host(false);
}

static void open_unix(void)
{
	wait_fd = socket_listen_unix(port.path);
	snprintf(name, sizeof(name), "unix %s", port.path);
	set_no_host(true);
}

static void open_tcp(void)
{
	wait_fd = socket_listen_loopback(&port.tcp_port);
	snprintf(name, sizeof(name), "tcp 127.0.0.1:%u", port.tcp_port);
	set_no_host(true);
}

static void disconnect_host(void)
{
	struct termios termios;

	if (port.kind == PORT_TTY)
		errx(EXIT_FAILURE, "%s was hung up", port.path);
	if (port.kind != PORT_PTY) {
		close(data_fd);
		data_fd = -1;
	} else if (!tcgetattr(data_fd, &termios) && termios.c_lflag & ECHO) {
		/* A hangup puts the slave back into cooked mode. */
		make_raw(data_fd);
	}
	half_closed = false;
	set_no_host(true);
	port.on_disconnect();
}

/* A client that has shut down its side gives way to the next one, even if replies are queued. */
static void on_next_client(int slot)
{
	(void)slot;
	disconnect_host();
}

static void reset_client(void)
{
	const struct linger abort = { .l_onoff = 1 };

	setsockopt(data_fd, SOL_SOCKET, SO_LINGER, &abort, sizeof(abort));
	disconnect_host();
}

static void on_data(int slot)
{
	bool is_socket = port.kind == PORT_UNIX || port.kind == PORT_TCP;
	u8 bytes[1024];
	ssize_t count = read(data_fd, bytes, sizeof(bytes));

	(void)slot;
	if (count > 0 && is_socket && config.connection != CONNECTION_SERVE) {
		if (config.connection == CONNECTION_FORGOTTEN)
			config.connection = CONNECTION_SERVE;
		reset_client();
	} else if (count > 0) {
		port.on_rx(bytes, count);
	} else if (!count && is_socket) {
		half_closed = true;
		loop_watch(LOOP_PORT, wait_fd, on_next_client);
	} else if (!count || errno != EAGAIN) {
		disconnect_host();
	}
}

/* Whether a pty's slave is open, or was closed with bytes still to be read from it. */
static bool slave_is_in_use(void)
{
	struct pollfd master = { .fd = data_fd, .events = POLLIN };

	poll(&master, 1, 0);
	return master.revents != POLLHUP;
}

static void on_host_arrival(int slot)
{
	struct epoll_event event;

	(void)slot;
	if (port.kind == PORT_PTY) {
		epoll_wait(wait_fd, &event, 1, 0);
		set_no_host(!slave_is_in_use());
	} else {
		data_fd = accept4(wait_fd, NULL, NULL, SOCK_NONBLOCK | SOCK_CLOEXEC);
		set_no_host(data_fd < 0);
		if (!no_host && config.connection == CONNECTION_TAKEN)
			disconnect_host();
	}
}

static void remove_path(void)
{
	unlink(port.path);
}

void port_open(const struct port_params *params)
{
	static void (*const openers[])(void) = {
		[PORT_PTY] = open_pty,
		[PORT_TTY] = open_tty,
		[PORT_UNIX] = open_unix,
		[PORT_TCP] = open_tcp,
	};

	port = *params;
	openers[port.kind]();
	if (port.path && port.kind != PORT_TTY)
		atexit(remove_path);
}

const char *port_name(void)
{
	return name;
}

size_t port_write(const u8 *bytes, size_t count)
{
	ssize_t written;

	/* A host may have arrived since the event loop last polled. */
	if (no_host && wait_fd >= 0)
		on_host_arrival(LOOP_PORT);
	if (no_host || data_fd < 0)
		return 0;
	written = write(data_fd, bytes, count);
	return written < 0 ? 0 : written;
}

void port_tx_idle(void)
{
	if (half_closed)
		disconnect_host();
}

bool port_drop(void)
{
	if (port.kind == PORT_TTY || wait_fd < 0)
		return false;
	if (port.kind == PORT_PTY) {
		close(data_fd);
		open_pty();
		port.on_disconnect();
	} else if (!no_host) {
		disconnect_host();
	}
	return true;
}
