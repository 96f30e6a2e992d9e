/* SPDX-License-Identifier: GPL-2.0 */
/*
 * What a display has shown of its parameters: their maxima, and which it lacks. Unlike the cache,
 * this outlasts writes. It only saves the frames around a request, never the request itself.
 */
#ifndef NECMON_PARAMETERS_H
#define NECMON_PARAMETERS_H

#include <linux/bitmap.h>

#include "codec/reply.h"

/* NEC uses four pages of 256 codes. Nothing is remembered of any other. */
#define NECMON_PARAMETERS (4 * 256)

/* It is empty when zeroed. */
struct necmon_parameters {
	u16 maxima[NECMON_PARAMETERS]; /* 0 if unknown */
	DECLARE_BITMAP(lacking, NECMON_PARAMETERS);
};

/* The display has answered a get or set. */
void necmon_parameters_answered(struct necmon_parameters *parameters, int opcode,
				struct necmon_param reply);

/* The display has refused a get while it was on. */
void necmon_parameters_refused(struct necmon_parameters *parameters, int opcode);

/* Return: the maximum as last seen, or 0 if it has to be read. */
u16 necmon_parameters_maximum(const struct necmon_parameters *parameters, int opcode);

/* Whether the display has refused it while on, and has not answered it since. */
bool necmon_parameters_lacks(const struct necmon_parameters *parameters, int opcode);

/* Whether the display has answered it before, or it is one that nearly all models have. */
bool necmon_parameters_expects(const struct necmon_parameters *parameters, int opcode);

#endif
