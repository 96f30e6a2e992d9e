/* SPDX-License-Identifier: GPL-2.0 */
/* How a display keeps local time: its zone, its rule for summer time, and its time server. */
#ifndef NECCTL_ZONE_H
#define NECCTL_ZONE_H

#include "controls/catalog.h"

extern const struct catalog_row zone_catalog[];

#endif
