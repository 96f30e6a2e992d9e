// SPDX-License-Identifier: GPL-2.0
#include "core/ids.h"

int necmon_ids_parse(const char *text, unsigned long *ids)
{
	/* bitmap_parselist() would ignore a second line. */
	if (*skip_spaces(strchrnul(text, '\n')))
		return -EINVAL;
	return bitmap_parselist(text, ids, NECMON_IDS) || test_bit(0, ids) ? -EINVAL : 0;
}
