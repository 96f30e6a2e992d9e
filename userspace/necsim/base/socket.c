// SPDX-License-Identifier: GPL-2.0
#include <arpa/inet.h>
#include <err.h>
#include <netinet/tcp.h>
#include <stdlib.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <sys/un.h>
#include <unistd.h>

#include "base/socket.h"
#include "codec/portable.h"

#define BACKLOG 8

static int new_socket(int domain, int type)
{
	int fd = socket(domain, type | SOCK_NONBLOCK | SOCK_CLOEXEC, 0);

	if (fd < 0)
		err(EXIT_FAILURE, "socket");
	return fd;
}

/*
 * Connecting a datagram socket fails with EPROTOTYPE if a stream socket is bound to the path, and
 * with ECONNREFUSED if none is. Unlike a real connection, it does not disturb the owner.
 */
static bool is_abandoned(const struct sockaddr_un *address)
{
	struct stat status;
	bool abandoned;
	int fd;

	if (lstat(address->sun_path, &status) || !S_ISSOCK(status.st_mode))
		return false;
	fd = new_socket(AF_UNIX, SOCK_DGRAM);
	abandoned = connect(fd, (const struct sockaddr *)address, sizeof(*address)) &&
		    errno == ECONNREFUSED;
	close(fd);
	return abandoned;
}

int socket_listen_unix(const char *path)
{
	struct sockaddr_un address = { .sun_family = AF_UNIX };
	int fd = new_socket(AF_UNIX, SOCK_STREAM);

	if (!*path || strlen(path) >= sizeof(address.sun_path))
		errx(EXIT_FAILURE, "'%s': a socket's path has 1 to %zu characters", path,
		     sizeof(address.sun_path) - 1);
	memcpy(address.sun_path, path, strlen(path) + 1);
	if (is_abandoned(&address))
		unlink(path);
	if (bind(fd, (struct sockaddr *)&address, sizeof(address)) || listen(fd, BACKLOG))
		err(EXIT_FAILURE, "cannot listen on %s", path);
	return fd;
}

int socket_listen_loopback(unsigned int *port)
{
	struct sockaddr_in address = {
		.sin_family = AF_INET,
		.sin_port = htons(*port),
		.sin_addr.s_addr = htonl(INADDR_LOOPBACK),
	};
	int fd = new_socket(AF_INET, SOCK_STREAM), on = 1;
	socklen_t size = sizeof(address);

	if (setsockopt(fd, SOL_SOCKET, SO_REUSEADDR, &on, sizeof(on)) ||
	    setsockopt(fd, IPPROTO_TCP, TCP_NODELAY, &on, sizeof(on)) ||
	    bind(fd, (struct sockaddr *)&address, size) || listen(fd, BACKLOG) ||
	    getsockname(fd, (struct sockaddr *)&address, &size))
		err(EXIT_FAILURE, "cannot listen on 127.0.0.1:%u", *port);
	*port = ntohs(address.sin_port);
	return fd;
}
