/* SPDX-License-Identifier: GPL-2.0 */
/* A scan that is still running: waiting for it, so that a job misses no display, or saying so. */
#ifndef NECCTL_SCAN_STATE_H
#define NECCTL_SCAN_STATE_H

#include "lib/ids.h"

/**
 * scan_state_wait() - wait until a bus's scan has dealt with some IDs, and say so unless it is brief
 * @bus: the number of the bus, or %ANY_BUS for each
 * @ids: those that matter, or NULL for all
 *
 * Return: 0, or -EINTR.
 */
int scan_state_wait(int bus, const struct ids *ids);

/* Whether the scan of the bus with this number will reach an ID within a few seconds. */
bool scan_state_is_near(int bus, unsigned int id);

/* Whether that scan has yet to deal with an ID. */
bool scan_state_will_reach(int bus, unsigned int id);

/* Say of the bus with this number, or of each for %ANY_BUS, that its scan runs, if it does. */
void scan_state_warn(int bus);

#endif
