/* SPDX-License-Identifier: GPL-2.0 */
/* /dev/necmonN: a raw stream for each open file. */
#ifndef NECMON_CHARDEV_H
#define NECMON_CHARDEV_H

#include "device/bus_dev.h"

/**
 * necmon_chardev_init() - register the device numbers of all ports
 *
 * Return: 0 or an error.
 */
int necmon_chardev_init(void);

/**
 * necmon_chardev_exit() - undo necmon_chardev_init()
 */
void necmon_chardev_exit(void);

/**
 * necmon_chardev_devt() - the device number for a port
 * @number: the port's number
 *
 * Return: the device number.
 */
dev_t necmon_chardev_devt(unsigned int number);

/**
 * necmon_chardev_grants() - whether the calling process may write a port's device
 * @fd: the descriptor that it offers as proof
 * @bus_dev: the port
 *
 * Return: true if @fd is that device, open for writing.
 */
bool necmon_chardev_grants(unsigned int fd, const struct necmon_bus_dev *bus_dev);

#endif
