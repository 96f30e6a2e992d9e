/* SPDX-License-Identifier: GPL-2.0 */
/* How users name a port: by a path, by a name in /dev, or as tcp://HOST for a display on a LAN. */
#ifndef NECCTL_ADDRESS_H
#define NECCTL_ADDRESS_H

#include <netdb.h>

#include "base/text.h"

#define LAN_SCHEME "tcp://"

/* @service is the TCP port. */
struct lan_address {
	char host[256];
	char service[8];
};

/* @name is a path, or a name in /dev. @path needs PATH_MAX bytes. */
void port_path(const char *name, char *path);

/* Parses "HOST", "HOST:PORT" or "[IPV6]:PORT". Returns 0, or -EINVAL with the cause in @why. */
int address_parse(struct lan_address *lan, const char *address, const char **why);

/* The address in full, as "tcp://HOST:PORT". */
const char *address_format(const struct lan_address *lan);

/* Returns as getaddrinfo(). */
int address_resolve(const struct lan_address *lan, struct addrinfo **all);

/* Whether the tcp:// @address resolves to the same host and port. */
bool address_matches(const struct lan_address *lan, const char *address);

#endif
