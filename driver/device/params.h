/* SPDX-License-Identifier: GPL-2.0 */
/* The module's parameters. */
#ifndef NECMON_PARAMS_H
#define NECMON_PARAMS_H

#include "device/bus_dev.h"

/**
 * necmon_params_ldisc() - the number of the line discipline
 *
 * Return: a number that the tty core takes, and that it does not need for itself.
 */
unsigned int necmon_params_ldisc(void);

/**
 * necmon_params_get() - fetch the defaults of a new bus
 * @config: gets its tunables, its scan list and its choice of a backlight device
 */
void necmon_params_get(struct necmon_bus_dev_config *config);

#endif
