/* SPDX-License-Identifier: GPL-2.0 */
/* The interfaces for programs, as main.c sets them up. */
#ifndef NECMON_FRONTEND_H
#define NECMON_FRONTEND_H

#include "device/device.h"

/* The sysfs files of a bus and of a monitor. Initialize them before any device is added. */

extern const struct attribute_group *necmon_bus_groups[];
extern const struct attribute_group *necmon_monitor_groups[];

void necmon_sysfs_controls_init(void);

/* /dev/necmonN: a raw stream for each open file. */

int necmon_chardev_init(unsigned int *major);
void necmon_chardev_exit(void);

/* FMODE_READ and FMODE_WRITE of the calling process's @fd, if that is this bus's device; or 0. */
fmode_t necmon_chardev_mode(unsigned int fd, const struct necmon_bus_dev *bus_dev);

/* The devices of standard kernel classes that a monitor gets as children. */

extern const struct necmon_listener necmon_hwmon_listener;
extern const struct necmon_listener necmon_backlight_listener;

/* The generic netlink family. uapi/necmon.yaml describes it. */

/* Sends the notifications of the multicast group "events". */
extern const struct necmon_listener necmon_netlink_listener;

int necmon_netlink_init(void);
void necmon_netlink_exit(void);

#endif
