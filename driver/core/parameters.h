/* SPDX-License-Identifier: GPL-2.0 */
/* The maxima that a display has reported. Unlike the cache, they outlast writes. */
#ifndef NECMON_PARAMETERS_H
#define NECMON_PARAMETERS_H

#include "codec/reply.h"

/* NEC uses four pages of 256 codes. Nothing is remembered of any other. */
#define NECMON_PARAMETERS (4 * 256)

/* It is empty when zeroed. */
struct necmon_parameters {
	u16 maxima[NECMON_PARAMETERS]; /* 0 if unknown */
};

/* The display has answered a get or set. */
void necmon_parameters_answered(struct necmon_parameters *parameters, int opcode,
				struct necmon_param reply);

/* Return: the maximum as last seen, or 0 if it has to be read. */
u16 necmon_parameters_maximum(const struct necmon_parameters *parameters, int opcode);

#endif
