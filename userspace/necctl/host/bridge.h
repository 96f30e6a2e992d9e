/* SPDX-License-Identifier: GPL-2.0 */
/* A pty whose far end is a display's LAN port, so that the driver can treat it as a line. */
#ifndef NECCTL_BRIDGE_H
#define NECCTL_BRIDGE_H

#include "text.h"

#define BRIDGE_SCHEME "tcp://"

/**
 * struct bridge - the two ends
 * @host: the display's name or address
 * @service: its TCP port
 * @master: the pty's master, or -1 if this is no bridge
 * @socket: the connection, or -1 while there is none
 */
struct bridge {
	char host[256];
	char service[8];
	int master;
	int socket;
};

/**
 * bridge_parse() - read an address
 * @bridge: where to
 * @address: "HOST", "HOST:PORT" or "[IPV6]:PORT"
 * @why: what is wrong with it
 *
 * Return: 0 or -EINVAL.
 */
int bridge_parse(struct bridge *bridge, const char *address, struct text *why);

/**
 * bridge_open() - connect, and make the pty
 * @bridge: from bridge_parse()
 * @path: set to the pty's slave; room for %PATH_MAX characters
 * @why: the cause of a failure and what to do
 *
 * Return: 0 or a negative errno.
 */
int bridge_open(struct bridge *bridge, char *path, struct text *why);

/**
 * bridge_send() - pass on what the driver wrote, connecting again if need be
 * @bridge: the bridge, whose master is readable
 */
void bridge_send(struct bridge *bridge);

/**
 * bridge_receive() - pass on what the display sent, or notice that it has closed the connection
 * @bridge: the bridge, whose socket is readable
 */
void bridge_receive(struct bridge *bridge);

/**
 * bridge_close() - close both ends
 * @bridge: the bridge
 */
void bridge_close(struct bridge *bridge);

#endif
