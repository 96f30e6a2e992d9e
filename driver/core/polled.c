// SPDX-License-Identifier: GPL-2.0
#include "core/polled.h"

#include "uapi/necmon.h"

static const char *const controls[NECMON_POLLED_COUNT] = {
	[NECMON_POLLED_POWER] = "power_mode",
	[NECMON_POLLED_INPUT] = "input",
};

const u16 necmon_polled_attrs[NECMON_POLLED_COUNT] = {
	[NECMON_POLLED_POWER] = NECMON_A_POWER,
	[NECMON_POLLED_INPUT] = NECMON_A_INPUT,
};

const int necmon_polled_events[NECMON_POLLED_COUNT] = {
	[NECMON_POLLED_POWER] = NECMON_EVENT_POWER,
	[NECMON_POLLED_INPUT] = NECMON_EVENT_INPUT,
};

const struct necmon_control *necmon_polled_control(enum necmon_polled polled)
{
	return necmon_control_by_name(controls[polled]);
}

int necmon_polled_by_opcode(int opcode)
{
	for (int i = 0; opcode > 0 && i < NECMON_POLLED_COUNT; i++) {
		if (necmon_polled_control(i)->opcode == opcode)
			return i;
	}
	return -1;
}
