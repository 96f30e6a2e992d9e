/* SPDX-License-Identifier: GPL-2.0 */
/* The argument of -m, which says which displays are meant. No I/O. */
#ifndef NECCTL_SELECTOR_H
#define NECCTL_SELECTOR_H

#include "base/ids.h"
#include "base/monitor.h"

enum selector_kind {
	SELECT_NOTHING,
	SELECT_IDS,
	SELECT_SERIAL,
	SELECT_GROUP,
	SELECT_ALL,
};

/* @serial points into the parsed string. @group is 1 for A to 10 for J. */
struct selector {
	enum selector_kind kind;
	struct ids ids;
	const char *serial;
	unsigned int group;
};

/*
 * Parses "3", "1-4,7", "serial:3Z00001NA", "group:A" or "all". Returns 0, or -EINVAL with the cause
 * in @why.
 */
int selector_parse(const char *word, struct selector *selector, struct text *why);

/* Never true for a group, because only the display knows its groups. */
bool selector_match(const struct monitor *monitor, const struct selector *selector);

#endif
