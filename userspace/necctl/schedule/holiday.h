/* SPDX-License-Identifier: GPL-2.0 */
/* The days on which a later display's events can differ: holidays and the weekend. */
#ifndef NECCTL_HOLIDAY_H
#define NECCTL_HOLIDAY_H

#include "controls/catalog.h"

extern const struct catalog_row holiday_catalog[];

/* An entry has no year for its end. So this makes two of a span over New Year; otherwise one. */
int holiday_split(const char *word, const char *parts[2]);

#endif
