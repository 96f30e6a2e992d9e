/* SPDX-License-Identifier: GPL-2.0 */
/* What differs between models, and the parameters that each generation has. */
#ifndef NECSIM_DISPLAY_MODEL_H
#define NECSIM_DISPLAY_MODEL_H

#include "codec/portable.h"

#define OP_BACKLIGHT	 0x0010
#define OP_CONTRAST	 0x0012
#define OP_INPUT	 0x0060
#define OP_VOLUME	 0x0062
#define OP_CHANNEL_STEP	 0x008b
#define OP_MUTE		 0x008d
#define OP_POWER	 0x00d6
#define OP_AUDIO_TRACK	 0x022c
#define OP_MONITOR_ID	 0x023e
#define OP_PIP_INPUT	 0x0273
#define OP_SENSOR	 0x0278
#define OP_TEMPERATURE	 0x0279
#define OP_FAN		 0x027a
#define OP_FAN_STATE	 0x027b
#define OP_RESET	 0x02cb
#define OP_TILE_COLUMNS	 0x02d0
#define OP_TILE_ROWS	 0x02d1
#define OP_TILE_POSITION 0x02d2
#define OP_TILE_ENABLE	 0x02d3
#define OP_SCHEDULE_ON	 0x02e5
#define OP_SCHEDULE_OFF	 0x02e6
#define OP_GROUPS	 0x107f
#define OP_INPUT_EXT	 0x1106

/* The protocol manuals of 2010, of the P402 and its siblings, and of the UHD models. */
enum generation {
	GEN_0,
	GEN_1,
	GEN_3,
	GENERATIONS,
};

/**
 * struct model - a kind of display
 * @name: what it calls itself
 * @inputs: the codes of its inputs, ending with 0
 * @generation: which manual describes it
 * @sensors: how many temperature sensors it has
 */
struct model {
	const char *name;
	const u8 *inputs;
	enum generation generation;
	u8 sensors;
};

/**
 * enum param_kind - how a parameter takes a set
 * @PARAM_STORED: it keeps the value
 * @PARAM_SLOW: it keeps the value, and the display is busy afterwards
 * @PARAM_ACTION: it does something, and keeps nothing
 * @PARAM_SLOW_ACTION: the same, and the display is busy afterwards
 * @PARAM_READING: it refuses
 */
enum param_kind {
	PARAM_STORED,
	PARAM_SLOW,
	PARAM_ACTION,
	PARAM_SLOW_ACTION,
	PARAM_READING,
};

/* As an initial value: half of the generation's maximum. */
#define PARAM_MIDDLE U16_MAX

/**
 * struct param_spec - a parameter as it leaves the factory
 * @name: its name on the control channel
 * @opcode: its page and code
 * @kind: an &enum param_kind
 * @min: the lowest value that a set changes it to
 * @initial: its value
 * @max: its maximum in each generation; 0 where it does not exist
 */
struct param_spec {
	const char *name;
	u16 opcode;
	u8 kind;
	u16 min;
	u16 initial;
	u16 max[GENERATIONS];
};

/* Each ends with an entry that has no name. The first model is the default. */
extern const struct model model_table[];
extern const struct param_spec param_table[];

#endif
