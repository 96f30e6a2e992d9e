/* SPDX-License-Identifier: GPL-2.0 */
/* Serial ports: finding them, and who else has a claim on them. */
#ifndef NECCTL_PORT_H
#define NECCTL_PORT_H

#include <fcntl.h>
#include <limits.h>

#include "lib/bus.h"

#define PORT_OPEN_FLAGS (O_RDWR | O_NOCTTY | O_NONBLOCK | O_CLOEXEC)

/**
 * port_path() - the path that a user means
 * @name: a path, or a name in /dev
 * @path: room for %PATH_MAX characters
 */
void port_path(const char *name, char *path);

/**
 * port_find() - check that a path is a device
 * @path: the path
 * @device: its device number
 * @why: the cause of a failure and what to do
 *
 * Return: 0 or a negative errno.
 */
int port_find(const char *path, dev_t *device, struct text *why);

/**
 * port_of_bus() - find the device file of an attached port
 * @bus: the bus
 * @path: room for %PATH_MAX characters
 *
 * Return: false if there is none.
 */
bool port_of_bus(const struct bus *bus, char *path);

/**
 * port_is_console() - whether the kernel or the user talks on a port
 * @device: the port
 * @path: its path
 * @why: how to free it
 *
 * Return: true if so.
 */
bool port_is_console(dev_t device, const char *path, struct text *why);

/**
 * enum port_user - a kind of process that has a port open
 * @PORT_HOLDER: it keeps the port attached
 * @PORT_CONFLICTING: a getty or ModemManager, which will disturb it
 * @PORT_OTHER: any other
 */
enum port_user {
	PORT_HOLDER,
	PORT_CONFLICTING,
	PORT_OTHER,
};

/**
 * port_has_user() - look for another process that has a port open; only root sees them all
 * @device: the port
 * @path: its path
 * @kind: which to look for
 * @why: who it is, and what to do about a rival
 *
 * Return: true if there is one.
 */
bool port_has_user(dev_t device, const char *path, enum port_user kind, struct text *why);

int port_fail(const char *path, int err);

#endif
