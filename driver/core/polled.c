// SPDX-License-Identifier: GPL-2.0
#include "core/polled.h"

#include "uapi/necmon.h"

#define ATTRIBUTE(NAME, ...)	     NECMON_A_##NAME,
#define EVENT(NAME, ...)	     NECMON_EVENT_##NAME,
#define CONTROL(NAME, name, control) (control),

const u16 necmon_polled_attrs[NECMON_POLLED_COUNT] = { NECMON_POLLED_TABLE(ATTRIBUTE) };
const int necmon_polled_events[NECMON_POLLED_COUNT] = { NECMON_POLLED_TABLE(EVENT) };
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
