/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The parts of the catalog, and the shorthands for their rows; catalog.h explains the columns.
 * Names, values and units are in users' scripts and profiles: add to them, and change none.
 */
#ifndef NECCTL_CATALOG_ROWS_H
#define NECCTL_CATALOG_ROWS_H

#include "controls/catalog.h"

struct catalog_part {
	const struct catalog_row *rows;
	size_t count;
};

extern const struct catalog_part catalog_commands, catalog_parameters;

/* clang-format off */
#define LIST(...)	((const struct necmon_name[]){ __VA_ARGS__, {} })
#define IS(what, how)	.kind = NECMON_KIND_##what, .access = NECMON_CTL_##how

/* The driver's table describes it. */
#define SYSFS		.access = 0

#define LEVEL		IS(RANGE, RW)
#define RANGE(lo, hi)	LEVEL, .min = (lo), .max = (hi)
#define SWITCH(no, yes)	IS(SWITCH, RW), .off = (no), .on = (yes)
#define NAMED(list)	IS(ENUM, RW), .names = (list)
#define CHOICE(...)	NAMED(LIST(__VA_ARGS__))
#define INPUT		NAMED(necmon_input_names)
#define READING		IS(RANGE, READ)
#define STATES(...)	IS(ENUM, READ), .names = LIST(__VA_ARGS__)
#define ACTION		IS(ACTION, WRITE), .names = LIST({ "run", 1 })
#define ACTIONS(...)	IS(ENUM, WRITE), .names = LIST(__VA_ARGS__)
#define ACTION_ON(lo, hi) IS(RANGE, WRITE), .min = (lo), .max = (hi)
#define LOCK		CHOICE({ "unlocked", 1 }, { "locked", 2 })
#define EQUALIZER	CHOICE({ "mode0", 1 }, { "mode1", 2 }, { "mode2", 3 }, { "mode3", 4 })
/* clang-format on */

#endif
