/* SPDX-License-Identifier: GPL-2.0 */
/* The generic netlink family. uapi/necmon.yaml describes it. */
#ifndef NECMON_NETLINK_H
#define NECMON_NETLINK_H

#include "device/device.h"

/* Sends the notifications of the multicast group "events". */
extern const struct necmon_listener necmon_netlink_listener;

int necmon_netlink_init(void);
void necmon_netlink_exit(void);

#endif
