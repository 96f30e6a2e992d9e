/* SPDX-License-Identifier: GPL-2.0 */
/* The parameters: one row for each. */
#ifndef NECSIM_DISPLAY_PARAM_TABLE_H
#define NECSIM_DISPLAY_PARAM_TABLE_H

#include "display/display.h"
#include "display/opcode.h"

/* A row of the table of parameters; an empty row ends the table. */
struct param_spec {
	const char *name; /* in control commands */
	u16 opcode; /* its page must be one of the DISPLAY_PAGES */
	u16 min; /* a set request with a lower value changes nothing */
	u16 initial;
	/*
	 * The maximum in each of model.h's generations. Up to GEN_3, 0 means that the parameter is
	 * lacking; after it, 0 repeats the one before. So { 0, 0, 5 } is 5 from GEN_3 on. In the
	 * table, ON_M(5) is 5 from the M551 on, and ON_M751(5) on the M751 alone.
	 */
	u16 max[GENERATIONS];
	u8 lacking; /* the generations that lack it, whatever @max says */
	bool read_only; /* a set request is answered with "unsupported" */
	bool action; /* setting it does something, and stores no value */
	bool slow; /* setting it begins a busy period */
	bool in_standby; /* also served while the display is not on */
	bool read_in_standby; /* likewise, but only a get, and only from GEN_3 on */
	bool needs_tuner;
	bool needs_slot; /* only models that take a Compute Module have it */
	bool needs_watchdog; /* a set request is refused unless the watchdog is on */

	/* Optional: gives the value, in place of the stored one. */
	u16 (*get)(struct display *display);
	/* Optional: turns the value of a set request into the one to store, or -1 for no change. */
	int (*filter)(const struct display *display, u16 value);
	/* Optional: carries out an action, or what else follows from a new value. */
	void (*set)(struct display *display, u16 value);
};

extern const struct param_spec param_table[];

/* Gives a new display the parameters of its model, with their initial values. */
void param_table_init(struct display *display);

#endif
