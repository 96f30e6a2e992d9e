/* SPDX-License-Identifier: GPL-2.0 */
/* Lists of monitor IDs, as "1-4,7". No I/O. */
#ifndef NECCTL_IDS_H
#define NECCTL_IDS_H

#include "base/text.h"

/* Each ID appears once, in the order in which it was added. */
struct ids {
	unsigned int count;
	u8 id[NECMON_ID_MAX];
};

/* Returns 0, or -EINVAL with the cause in @why. An empty list is an error. */
int ids_parse(const char *word, struct ids *ids, const char **why);

bool ids_has(const struct ids *ids, unsigned int id);

void ids_add(struct ids *ids, unsigned int id);

const char *ids_format(const struct ids *ids);

#endif
