/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The buses' devices, /dev/necmonN. A container may have been given one under another name, so they
 * go by their minor number, which is the number of the bus.
 */
#ifndef NECCTL_DEVICES_H
#define NECCTL_DEVICES_H

#include "base/text.h"

/* Returns the number of the bus whose device is at @path, or -1. */
int device_bus(const char *path);

/* Returns the first bus from @bus up that has a device file here, or -1. */
int device_next(int bus);

/* Opens it for writing, or else for reading. Returns a descriptor, or a negative errno. */
int device_open(int bus);

/* Returns why a container may not change @bus or, if that is negative, sees no bus; or NULL. */
const char *device_explain(int bus);

#endif
