/* SPDX-License-Identifier: GPL-2.0 */
/* Lists of monitor IDs, and the argument of -m. Pure. */
#ifndef NECCTL_SELECTOR_H
#define NECCTL_SELECTOR_H

#include "lib/ids.h"
#include "lib/monitor.h"

enum selector_kind {
	SELECT_NOTHING,
	SELECT_IDS,
	SELECT_SERIAL,
	SELECT_GROUP,
	SELECT_ALL,
};

/**
 * struct selector - which displays are meant
 * @kind: how they are named
 * @ids: for %SELECT_IDS
 * @serial: for %SELECT_SERIAL; points into the parsed string
 * @group: for %SELECT_GROUP, 1 for A to 10 for J
 */
struct selector {
	enum selector_kind kind;
	struct ids ids;
	const char *serial;
	unsigned int group;
};

/**
 * selector_parse() - read a selector
 * @word: as "3", "1-4,7", "serial:3Z00001NA", "group:A" or "all"
 * @selector: where to
 * @why: what is wrong with it
 *
 * Return: 0 or -EINVAL.
 */
int selector_parse(const char *word, struct selector *selector, struct text *why);

bool selector_match(const struct monitor *monitor, const struct selector *selector);

#endif
