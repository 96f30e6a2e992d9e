/* SPDX-License-Identifier: GPL-2.0 */
/* The models that can be simulated, and what differs between their generations. */
#ifndef NECSIM_DISPLAY_MODEL_H
#define NECSIM_DISPLAY_MODEL_H

#include "codec/portable.h"

/* Each stands for one of NEC's protocol manuals. */
enum generation_id {
	GEN_0, /* the manual of 2010 */
	GEN_1, /* that of the P402 and its siblings */
	GEN_3, /* that of the UHD models */
	GENERATIONS,
};

/* Which commands and parameters a generation has is in their own rows, by its @id. */
struct generation {
	enum generation_id id;
	u8 inputs[16]; /* their codes, ending with 0 */
	u8 lock_max; /* the highest state of the security lock */
	bool tuner; /* a tuner board is fitted */
	bool hdmi_alias; /* setting the input 04 selects HDMI, which reads back as 11 */
	bool null_on_bad_check; /* a frame with a wrong check byte draws a NULL, not silence */
};

struct model {
	const char *name;
	const struct generation *generation;
	u8 temperature_sensors;
	bool slot; /* it takes a Compute Module */
};

/* The first is the default, and an empty row ends the table. */
extern const struct model model_table[];

#endif
