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
	GEN_4, /* that of the V554 and its siblings, and whatever only NEC's SDK describes */
	GEN_MXX1, /* that of the M551 and its siblings */
	GEN_M751,
	GENERATIONS,
};

/* Sets of generations. */
#define G0	 BIT(GEN_0)
#define G1	 BIT(GEN_1)
#define G3	 BIT(GEN_3)
#define G4	 BIT(GEN_4)
#define MXX1	 BIT(GEN_MXX1)
#define M751	 BIT(GEN_M751)
#define M_SERIES (MXX1 | M751)
#define UP_TO_G3 (G0 | G1 | G3)
#define FROM_G4	 (G4 | M_SERIES)
#define FROM_G3	 (G3 | FROM_G4)

#define INPUTS_MAX 15

/* In milliseconds, as in struct config. 0 leaves a time at the default of the bus. */
struct pace {
	u32 interval, latency, busy_silent, busy_null;
};

/* Which commands and parameters a generation has is in their own rows, by its @id. */
struct generation {
	enum generation_id id;
	struct pace pace;
	u8 inputs[INPUTS_MAX + 1]; /* their codes, ending with 0 */
	u8 default_input;
	u8 events; /* how many entries its schedule has, if it is one of events */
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
	bool capabilities; /* it has a capabilities string */
};

/* The first is the default, and an empty row ends the table. */
extern const struct model model_table[];

static inline bool model_is(const struct model *model, unsigned int generations)
{
	return generations & BIT(model->generation->id);
}

bool model_has_input(const struct model *model, unsigned int code);

#endif
