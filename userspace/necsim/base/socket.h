/* SPDX-License-Identifier: GPL-2.0 */
/* Listening sockets. A failure ends the program with a message. */
#ifndef NECSIM_BASE_SOCKET_H
#define NECSIM_BASE_SOCKET_H

/**
 * socket_listen_unix() - listen on a Unix socket
 * @path: where; a socket that a dead program left there is replaced
 *
 * Return: the descriptor.
 */
int socket_listen_unix(const char *path);

/**
 * socket_listen_loopback() - listen on a TCP port of 127.0.0.1
 * @port: the port, or 0 for any; set to the one that was taken
 *
 * Return: the descriptor.
 */
int socket_listen_loopback(unsigned int *port);

#endif
