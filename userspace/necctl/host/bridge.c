// SPDX-License-Identifier: GPL-2.0
/*
 * A lost connection is made again when there is something to send. Bytes that cannot go out soon
 * are dropped, as on a line with nobody at its end: the driver has given up on them by then, and a
 * command must not take effect long after it was reported as failed.
 */
#include <fcntl.h>
#include <limits.h>
#include <netdb.h>
#include <netinet/in.h>
#include <netinet/tcp.h>
#include <stdlib.h>
#include <sys/socket.h>
#include <termios.h>
#include <unistd.h>

#include "host/bridge.h"
#include "interrupt.h"

#define DEFAULT_PORT	 7142
#define FIRST_CONNECT_MS 5000
#define STALE_MS	 1200
#define UNACKED_MS	 3000
#define CHUNK		 1024

int bridge_parse(struct bridge *bridge, const char *address, struct text *why)
{
	bool bracketed = *address == '[';
	const char *host = address + bracketed;
	size_t len = strcspn(host, bracketed ? "]" : ":/");
	const char *rest = host + len + (bracketed && host[len]);
	long long port = DEFAULT_PORT;

	if (*rest == ':') {
		rest++;
		port = text_digits(&rest, U16_MAX);
	}
	if (!len || len >= sizeof(bridge->host) || (bracketed && !host[len]) || port < 1 ||
	    rest[*rest == '/'])
		return text_reject(why, "'%s%s' is no address; write %sHOST or %sHOST:PORT",
				   BRIDGE_SCHEME, address, BRIDGE_SCHEME, BRIDGE_SCHEME);
	snprintf(bridge->host, sizeof(bridge->host), "%.*s", (int)len, host);
	snprintf(bridge->service, sizeof(bridge->service), "%u", (u16)port);
	return 0;
}

/* Return: a socket, or a negative errno. */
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

/* Return: NULL, or what went wrong. */
static const char *dial(struct bridge *bridge, int timeout_ms)
{
	struct addrinfo hints = { .ai_socktype = SOCK_STREAM, .ai_flags = AI_NUMERICSERV }, *all;
	int fd = -ENXIO, err = getaddrinfo(bridge->host, bridge->service, &hints, &all);

	if (err)
		return gai_strerror(err);
	for (const struct addrinfo *address = all; address && fd < 0; address = address->ai_next)
		fd = connect_to(address, timeout_ms);
	freeaddrinfo(all);
	if (fd < 0)
		return strerror(-fd);
	bridge->socket = fd;
	return NULL;
}

static void hang_up(struct bridge *bridge)
{
	if (bridge->socket >= 0)
		close(bridge->socket);
	bridge->socket = -1;
}

int bridge_open(struct bridge *bridge, char *path, struct text *why)
{
	const char *failure = dial(bridge, FIRST_CONNECT_MS);

	if (failure) {
		text_reject(why, "cannot connect to %s, port %s: %s; ", bridge->host,
			    bridge->service, failure);
		text_add(why, "check the address, that the display's external control is set to ");
		text_add(why, "LAN, and that no other program is connected to it");
		return -ENODEV;
	}
	bridge->master = posix_openpt(O_RDWR | O_NOCTTY | O_NONBLOCK | O_CLOEXEC);
	if (bridge->master < 0 || grantpt(bridge->master) || unlockpt(bridge->master) ||
	    ptsname_r(bridge->master, path, PATH_MAX)) {
		text_reject(why, "cannot make a pty: %s", strerror(errno));
		return -EIO;
	}
	return 0;
}

void bridge_send(struct bridge *bridge)
{
	long long start = now_ms();
	u8 bytes[CHUNK];
	ssize_t count = read(bridge->master, bytes, sizeof(bytes));

	if (count <= 0)
		return;
	if (bridge->socket < 0 && (dial(bridge, STALE_MS) || now_ms() - start > STALE_MS))
		tcflush(bridge->master, TCIFLUSH);
	else if (send(bridge->socket, bytes, count, MSG_NOSIGNAL) != count)
		hang_up(bridge);
}

void bridge_receive(struct bridge *bridge)
{
	u8 bytes[CHUNK];
	ssize_t count = recv(bridge->socket, bytes, sizeof(bytes), 0);

	if (count < 0 && errno == EAGAIN)
		return;
	/* Only a flood fills the pty. */
	if (count <= 0 || write(bridge->master, bytes, count) != count)
		hang_up(bridge);
}

void bridge_close(struct bridge *bridge)
{
	hang_up(bridge);
	if (bridge->master >= 0)
		close(bridge->master);
	bridge->master = -1;
}
