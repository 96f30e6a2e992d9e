/* SPDX-License-Identifier: GPL-2.0 */
/* The chain's connector: a pty, a tty, or a socket with one client at a time. */
#ifndef NECSIM_LINE_PORT_H
#define NECSIM_LINE_PORT_H

#include "codec/portable.h"

enum port_kind {
	PORT_PTY,
	PORT_TTY,
	PORT_UNIX,
	PORT_TCP,
};

/**
 * struct port_params - what to open
 * @kind: the kind of port
 * @path: the tty, the Unix socket, or a symbolic link to make to the pty (optional)
 * @tcp_port: the TCP port, or 0 for any
 * @on_rx: given the bytes that arrive
 * @on_disconnect: told that the host has closed its end
 */
struct port_params {
	enum port_kind kind;
	const char *path;
	unsigned int tcp_port;
	void (*on_rx)(const u8 *bytes, size_t count);
	void (*on_disconnect)(void);
};

/**
 * port_open() - open the port until the program ends, or end it with a message
 * @params: what to open
 */
void port_open(const struct port_params *params);

/**
 * port_name() - say where the host finds the port
 *
 * Return: its kind and address, as "pty /dev/pts/3".
 */
const char *port_name(void);

/**
 * port_write() - send bytes without waiting
 * @bytes: the bytes
 * @count: how many
 *
 * Return: how many were taken. As on a wire, what nobody listens to is lost.
 */
size_t port_write(const u8 *bytes, size_t count);

/**
 * port_tx_idle() - say that no reply is waiting, so a client that has finished writing may go
 */
void port_tx_idle(void);

/**
 * port_drop() - close a socket's client, or hang up a pty and replace it
 *
 * Return: false for a tty, and before the port is open.
 */
bool port_drop(void);

#endif
