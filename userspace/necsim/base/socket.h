/* SPDX-License-Identifier: GPL-2.0 */
/* Opens listening sockets. A failure ends the program with a message. */
#ifndef NECSIM_BASE_SOCKET_H
#define NECSIM_BASE_SOCKET_H

/* A socket that a dead program left at @path is replaced. */
int socket_listen_unix(const char *path);

/* Listens on 127.0.0.1. If *@port is 0, it is set to a free TCP port. */
int socket_listen_loopback(unsigned int *port);

#endif
