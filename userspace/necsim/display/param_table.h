/* SPDX-License-Identifier: GPL-2.0 */
/* The parameters: one row for each, beside the handlers of those that do more than hold a value. */
#ifndef NECSIM_DISPLAY_PARAM_TABLE_H
#define NECSIM_DISPLAY_PARAM_TABLE_H

#include "display/display.h"

/* An opcode is a page and a code: 02-78 is 0x0278. It needs a name only if code refers to it. */
#define OP_BACKLIGHT	 0x0010
#define OP_CONTRAST	 0x0012
#define OP_INPUT	 0x0060
#define OP_VOLUME	 0x0062
#define OP_MUTE		 0x008d
#define OP_MONITOR_ID	 0x023e
#define OP_SENSOR	 0x0278
#define OP_TEMPERATURE	 0x0279
#define OP_FAN		 0x027a
#define OP_TILE_COLUMNS	 0x02d0
#define OP_TILE_ROWS	 0x02d1
#define OP_TILE_POSITION 0x02d2
#define OP_GROUPS	 0x107f

#define OP_WATCHDOG	   0x119b
#define OP_WATCHDOG_GRACE  0x119c
#define OP_WATCHDOG_PERIOD 0x119d

#define MUTE_ON	 1
#define MUTE_OFF 2

/* A row of the table of parameters; an empty row ends the table. */
struct param_spec {
	const char *name; /* in control commands */
	u16 opcode; /* its page must be one of the DISPLAY_PAGES */
	u16 min; /* a set request with a lower value changes nothing */
	u16 initial;
	u16 max[GENERATIONS]; /* 0 in a generation that lacks the parameter */
	bool read_only; /* a set request is answered with "unsupported" */
	bool action; /* setting it does something, and stores no value */
	bool slow; /* setting it begins a busy period */
	bool in_standby; /* also served while the display is not on */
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
