/* SPDX-License-Identifier: GPL-2.0 */
/* What NEC's manuals say about a model, by its name. It is pure, and necctl compiles it too. */
#ifndef NECMON_MODELS_H
#define NECMON_MODELS_H

#include "codec/wire.h"

/**
 * struct necmon_model - what sets a model apart; all zero for one that is not listed
 * @generation: an &enum necmon_generation
 * @no_interval: its manual asks to wait for the reply, and for no packet interval
 */
struct necmon_model {
	u8 generation;
	bool no_interval;
};

struct necmon_model necmon_model_find(const char *name);

#endif
