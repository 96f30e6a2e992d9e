/* SPDX-License-Identifier: GPL-2.0 */
/* The labels of displays, as users type them. No I/O. */
#ifndef NECCTL_LABEL_H
#define NECCTL_LABEL_H

#include "base/text.h"
#include "uapi/necmon.h"

/* Each label appears once, in the order in which it was added. They last as a string does. */
struct labels {
	int count;
	const char **label;
};

/*
 * Fills @label, of NECMON_LABEL_SIZE bytes, with @word in lower case and without the white space
 * around it. Returns 0, or -EINVAL with the cause in @why. An empty word is an error.
 */
int label_parse(const char *word, char *label, const char **why);

/* Likewise for a list such as "menu-left, Lobby". */
int labels_parse(const char *word, struct labels *labels, const char **why);

bool labels_has(const struct labels *labels, const char *label);

/* Adds a copy of @label. */
void labels_add(struct labels *labels, const char *label);

/* As "menu-left,lobby". */
const char *labels_format(const struct labels *labels);

#endif
