/* SPDX-License-Identifier: GPL-2.0 */
/* Auto tiling. These report their failure, and return a negative errno. */
#ifndef NECCTL_WALL_H
#define NECCTL_WALL_H

#include "base/ipc.h"

/* Spreads the present input of @first over its chain, whose displays are numbered from 1. */
int tiling_start(const struct monitor *first, unsigned int columns, unsigned int rows);

int tiling_stop(const struct monitor *first);

#endif
