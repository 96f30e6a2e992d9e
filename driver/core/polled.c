// SPDX-License-Identifier: GPL-2.0
#include "core/polled.h"

#define CONTROL(NAME, name, control) (control),

static const char *const controls[NECMON_POLLED_COUNT] = { NECMON_POLLED_TABLE(CONTROL) };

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
