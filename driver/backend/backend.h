/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The interface of a back end. A back end connects a bus to a serial port, which it has set to 9600
 * bit/s, 8N1, with no flow control:
 *
 *   1. It implements the three struct necmon_backend_ops (transport/transport.h), which send.
 *   2. It passes them in a struct necmon_backend to necmon_bus_dev_create() (device/device.h).
 *   3. It calls the functions below as the port reports.
 *   4. It ends with necmon_bus_dev_remove() and necmon_bus_dev_put(). The removal has to
 *      come after the last necmon_backend_tx_wakeup().
 */
#ifndef NECMON_BACKEND_H
#define NECMON_BACKEND_H

#include "device/device.h"

/*
 * Hands over received bytes, which may be cut anywhere. It sleeps. @errors is NULL, or has an entry
 * for each byte that is not 0 if the byte had a framing, parity or overrun error.
 */
void necmon_backend_rx(struct necmon_bus_dev *bus_dev, const u8 *bytes, const u8 *errors,
		       size_t count);

/* The port has room again after a short write. It may be called from any context. */
void necmon_backend_tx_wakeup(struct necmon_bus_dev *bus_dev);

/*
 * The port is about to stop sending, before the bus can be removed. This disarms the watchdog,
 * which may take seconds.
 */
void necmon_backend_closing(struct necmon_bus_dev *bus_dev);

/* The port is gone, but the bus cannot be removed yet. All requests end with -ENODEV. */
void necmon_backend_hangup(struct necmon_bus_dev *bus_dev);

/* The two back ends, for main.c. */

int necmon_ldisc_init(void);
void necmon_ldisc_exit(void);

#ifdef CONFIG_NECMON_SERDEV

int necmon_serdev_init(void);

/* Removes the buses of all UARTs with a "nec,multisync" node. */
void necmon_serdev_exit(void);

#else

static inline int necmon_serdev_init(void)
{
	return 0;
}

static inline void necmon_serdev_exit(void)
{
}

#endif

#endif
