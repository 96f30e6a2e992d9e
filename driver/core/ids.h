/* SPDX-License-Identifier: GPL-2.0 */
/* Sets of monitor IDs: bitmaps in which bit 0 is never set. */
#ifndef NECMON_IDS_H
#define NECMON_IDS_H

#include <linux/bitmap.h>

#include "codec/frame.h"

/* Room for any set formatted with "%*pbl". */
#define NECMON_IDS_SIZE 256

/* Parses a line such as "1-9,12", or an empty one. Return: 0, or -EINVAL with @ids undefined. */
int necmon_ids_parse(const char *text, unsigned long *ids);

#endif
