/* SPDX-License-Identifier: GPL-2.0 */
/* Reads and changes a parameter, for a get or set request or for the rest of necsim. */
#ifndef NECSIM_DISPLAY_PARAM_H
#define NECSIM_DISPLAY_PARAM_H

#include "display/param_table.h"

/* In these two, @opcode must be on one of the %DISPLAY_PAGES. */
u16 param_value(struct display *display, int opcode);

/* Unlike a set request, this checks no range and begins no busy period. */
void param_store(struct display *display, int opcode, u16 value);

/* Carries out a get or set request that has a valid opcode, and fills in the body of @reply. */
enum response param_handle(struct display *display, const struct necmon_msg *request,
			   struct necmon_msg *reply);

/* The maximum that a parameter's replies give. */
static inline u16 param_reported_max(const struct param *param)
{
	return param->misreports ? param->reported : param->max;
}

#endif
