/* SPDX-License-Identifier: GPL-2.0 */
/* /dev/necmonN: a raw stream for each open file. */
#ifndef NECMON_CHARDEV_H
#define NECMON_CHARDEV_H

#include "device/device.h"

int necmon_chardev_init(unsigned int *major);
void necmon_chardev_exit(void);

/* Whether the calling process's descriptor @fd is this bus's device, open for writing. */
bool necmon_chardev_grants(unsigned int fd, const struct necmon_bus_dev *bus_dev);

#endif
