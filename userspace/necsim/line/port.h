/* SPDX-License-Identifier: GPL-2.0 */
/* Where the host connects: a pty, a tty, or a socket with one client at a time. */
#ifndef NECSIM_LINE_PORT_H
#define NECSIM_LINE_PORT_H

#include "codec/portable.h"

enum port_kind {
	PORT_PTY,
	PORT_TTY,
	PORT_UNIX,
	PORT_TCP,
};

struct port_params {
	enum port_kind kind;
	const char *path; /* the tty, the Unix socket, or an optional link to make to the pty */
	unsigned int tcp_port; /* 0 takes a free one */
	void (*on_rx)(const u8 *bytes, size_t count);
	void (*on_disconnect)(void);
};

/* The port stays open until the program ends. A failure ends it with a message. */
void port_open(const struct port_params *params);

/* Return: the port's kind and address, as "pty /dev/pts/3". */
const char *port_name(void);

/* Never blocks. Return: how many bytes were taken; the rest are lost, as on an unplugged cable. */
size_t port_write(const u8 *bytes, size_t count);

/* To be called when no reply is queued. Closes a client that was only waiting for its replies. */
void port_tx_idle(void);

/*
 * Closes a socket's client, or hangs up a pty and replaces it.
 * Return: false for a tty, and before the port is open.
 */
bool port_drop(void);

#endif
