/* SPDX-License-Identifier: GPL-2.0 */
/* Serial ports: their device files, and who else uses them. @why gets the cause and what to do. */
#ifndef NECCTL_PORT_H
#define NECCTL_PORT_H

#include <fcntl.h>
#include <limits.h>

#include "base/address.h"
#include "base/ipc.h"

#define PORT_OPEN_FLAGS (O_RDWR | O_NOCTTY | O_NONBLOCK | O_CLOEXEC)

/* Gets the device number of @path. Returns 0 or a negative errno. */
int port_find(const char *path, dev_t *device, const char **why);

/* Returns the device file of an attached port, or NULL if there is none. */
const char *port_of_bus(const struct bus *bus);

/* Whether it is a kernel console, a virtual terminal, or the user's own terminal. */
bool port_is_console(dev_t device, const char *path, const char **why);

/* Whether the kernel's console is on a UART that has become a serdev device. */
bool port_is_serdev_console(const char **why);

/*
 * A kind of process that has a port open.
 * @PORT_HOLDER: it keeps the port attached
 * @PORT_CONFLICTING: a getty or ModemManager, which will disturb the line
 */
enum port_user {
	PORT_HOLDER,
	PORT_CONFLICTING,
	PORT_OTHER,
};

/* Whether another process of this @kind has the port open. Only root sees all processes. */
bool port_has_user(dev_t device, const char *path, enum port_user kind, const char **why);

/* Reports that opening the port or setting its line discipline failed. Returns a negative errno. */
int port_fail(const char *path, int err);

#endif
