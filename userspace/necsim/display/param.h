/* SPDX-License-Identifier: GPL-2.0 */
/* Getting and setting parameters, with what they do to each other. */
#ifndef NECSIM_DISPLAY_PARAM_H
#define NECSIM_DISPLAY_PARAM_H

#include "display/display.h"

/**
 * param_value() - read a parameter, following any selector
 * @display: the display
 * @opcode: a parameter that display_param() finds
 *
 * Return: its value.
 */
u16 param_value(struct display *display, int opcode);

/* The maximum that a parameter's replies give. */
static inline u16 param_reported_max(const struct param *param)
{
	return param->misreports ? param->reported : param->max;
}

/**
 * param_store() - change a parameter, or do what it stands for, whatever its range
 * @display: the display
 * @opcode: a parameter that display_param() finds
 * @value: the value
 */
void param_store(struct display *display, int opcode, u16 value);

/**
 * param_handle() - act on a get or a set
 * @display: the display
 * @request: the request, which names a parameter
 * @reply: an empty message, which is given its body
 *
 * Return: what came of it.
 */
enum response param_handle(struct display *display, const struct necmon_msg *request,
			   struct necmon_msg *reply);

#endif
