// SPDX-License-Identifier: GPL-2.0
/*
 * The relay between a pty and a display's TCP port.
 *
 * A lost connection is reopened when there is something to send. Bytes that cannot be sent soon are
 * dropped, and none is sent twice. The driver learns the outcome, and alone decides on a retry.
 */
#include <fcntl.h>
#include <limits.h>
#include <linux/sockios.h>
#include <netdb.h>
#include <netinet/in.h>
#include <netinet/tcp.h>
#include <stdlib.h>
#include <sys/ioctl.h>
#include <sys/socket.h>
#include <unistd.h>

#include "base/interrupt.h"
#include "base/report.h"
#include "bus/relay.h"

#define CHUNK 1024

#define FIRST_CONNECT_MS 5000
/* Bytes are dropped if a new connection for them takes longer. */
#define STALE_MS 1200
/* A connection is given up if bytes stay unacknowledged for this long. */
#define UNACKED_MS 3000
/* A display's TCP may acknowledge bytes on a connection that it then resets. */
#define RESET_WAIT_MS 300
#define ACK_CHECK_MS  50
/* Displays and routers may silently drop a connection that is idle for long. */
#define IDLE_MS 60000

/* Returns a socket, or a negative errno. */
static int connect_to(const struct addrinfo *address, int timeout_ms)
{
	int fd = socket(address->ai_family, SOCK_STREAM | SOCK_NONBLOCK | SOCK_CLOEXEC, 0);
	struct pollfd ready = { fd, POLLOUT, 0 };
	const int on = 1, unacked = UNACKED_MS;
	socklen_t size = sizeof(int);
	int err = ETIMEDOUT;

	if (fd < 0)
		return -errno;
	if (connect(fd, address->ai_addr, address->ai_addrlen) && errno != EINPROGRESS)
		err = errno;
	else if (interrupt_poll(&ready, 1, timeout_ms) > 0)
		getsockopt(fd, SOL_SOCKET, SO_ERROR, &err, &size);
	if (err) {
		close(fd);
		return -err;
	}
	setsockopt(fd, IPPROTO_TCP, TCP_NODELAY, &on, sizeof(on));
	setsockopt(fd, IPPROTO_TCP, TCP_USER_TIMEOUT, &unacked, sizeof(unacked));
	return fd;
}

/* Returns 0, or a negative errno with its description in @failure. */
static int connect_host(struct relay *relay, int timeout_ms, const char **failure)
{
	struct addrinfo *all;
	int fd = -ENXIO, err = address_resolve(&relay->address, &all);

	if (err) {
		*failure = gai_strerror(err);
		return -EHOSTUNREACH;
	}
	for (const struct addrinfo *address = all; address && fd < 0; address = address->ai_next)
		fd = connect_to(address, timeout_ms);
	freeaddrinfo(all);
	if (fd < 0) {
		*failure = strerror(-fd);
		return fd;
	}
	relay->socket = fd;
	relay->last_io_ms = monotonic_ms();
	return 0;
}

static void disconnect(struct relay *relay)
{
	if (relay->socket >= 0)
		close(relay->socket);
	relay->socket = -1;
}

static void set_outcome(struct relay *relay, int error)
{
	relay->in_flight = false;
	relay->has_outcome = true;
	relay->error = error;
}

/* Resets the connection: after a plain close, TCP would go on sending what we report as lost. */
static void abort_connection(struct relay *relay, int error)
{
	const struct linger discard = { .l_onoff = 1 };

	if (relay->in_flight) {
		setsockopt(relay->socket, SOL_SOCKET, SO_LINGER, &discard, sizeof(discard));
		set_outcome(relay, error);
	}
	disconnect(relay);
}

int relay_open(struct relay *relay, char *path, const char **why)
{
	const char *failure = NULL;

	if (connect_host(relay, FIRST_CONNECT_MS, &failure)) {
		*why = text_format(
			"cannot connect to %s, port %s: %s; check the address, that the display's external control is set to LAN, and that no other program is connected to it",
			relay->address.host, relay->address.service, failure);
		if (!relay->allow_offline)
			return -ENODEV;
		report_note("warning: %s; it is attached anyway, and tried again", *why);
	}
	relay->master = posix_openpt(O_RDWR | O_NOCTTY | O_NONBLOCK | O_CLOEXEC);
	if (relay->master < 0 || grantpt(relay->master) || unlockpt(relay->master) ||
	    ptsname_r(relay->master, path, PATH_MAX)) {
		*why = text_format("cannot make a pty: %s", strerror(errno));
		return -EIO;
	}
	return 0;
}

/* Returns how many bytes the driver had written. */
static size_t read_master(struct relay *relay, u8 *bytes)
{
	ssize_t count = read(relay->master, bytes, CHUNK);

	if (count <= 0)
		return 0;
	relay->tx_bytes += count;
	return count;
}

void relay_send(struct relay *relay)
{
	long long start = monotonic_ms();
	const char *failure;
	u8 bytes[CHUNK];
	size_t count = read_master(relay, bytes);
	int error = 0;

	if (!count)
		return;
	if (relay->socket < 0)
		error = -connect_host(relay, STALE_MS, &failure);
	if (error || monotonic_ms() - start > STALE_MS) {
		while (read_master(relay, bytes))
			continue;
		set_outcome(relay, error ?: ETIMEDOUT);
		return;
	}
	relay->in_flight = true;
	relay->last_io_ms = monotonic_ms();
	if (send(relay->socket, bytes, count, MSG_NOSIGNAL) != (ssize_t)count)
		abort_connection(relay, ECONNRESET);
}

void relay_receive(struct relay *relay)
{
	u8 bytes[CHUNK];
	ssize_t count = recv(relay->socket, bytes, sizeof(bytes), 0);

	if (count < 0 && errno == EAGAIN)
		return;
	if (count <= 0) {
		abort_connection(relay, count ? errno : ECONNRESET);
		return;
	}
	relay->last_io_ms = monotonic_ms();
	if (relay->in_flight)
		set_outcome(relay, 0);
	/* The pty is full only if the peer floods it. */
	if (write(relay->master, bytes, count) != count)
		disconnect(relay);
}

int relay_run_timers(struct relay *relay)
{
	long long age = monotonic_ms() - relay->last_io_ms;
	int unacknowledged;

	if (relay->socket < 0)
		return -1;
	if (relay->in_flight) {
		if (age < RESET_WAIT_MS)
			return (int)(RESET_WAIT_MS - age);
		if (ioctl(relay->socket, SIOCOUTQ, &unacknowledged) || unacknowledged)
			return ACK_CHECK_MS;
		set_outcome(relay, 0);
	}
	if (age < IDLE_MS)
		return (int)(IDLE_MS - age);
	disconnect(relay);
	return -1;
}

void relay_close(struct relay *relay)
{
	disconnect(relay);
	if (relay->master >= 0)
		close(relay->master);
	relay->master = -1;
}
