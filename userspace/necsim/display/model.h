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

/**
 * struct generation - what its models share, apart from the commands and parameters that they have
 * @id: indexes the maxima of a parameter, and is compared with the @since of a command
 * @inputs: the codes of the inputs, ending with 0
 * @lock_max: the highest state of the security lock
 * @tuner: a tuner board is fitted
 * @hdmi_alias: setting the input 04 selects HDMI, which reads back as 11
 * @null_on_bad_check: a frame with a wrong check byte draws a NULL, where others ignore it
 */
struct generation {
	enum generation_id id;
	u8 inputs[16];
	u8 lock_max;
	bool tuner;
	bool hdmi_alias;
	bool null_on_bad_check;
};

struct model {
	const char *name;
	const struct generation *generation;
	u8 temperature_sensors;
};

/* The first is the default, and an empty row ends the table. */
extern const struct model model_table[];

#endif
