/* SPDX-License-Identifier: GPL-2.0 */
/* What NEC's manuals say about a model, by its name. It is pure, and necctl compiles it too. */
#ifndef NECMON_MODELS_H
#define NECMON_MODELS_H

#include "codec/portable.h"

/**
 * enum necmon_model_trait - what sets a model apart
 * @NECMON_MODEL_EARLY: its manual is that of the P402 or an older one, with no later command
 * @NECMON_MODEL_NO_INTERVAL: its manual asks to wait for the reply, and for no packet interval
 */
enum necmon_model_trait {
	NECMON_MODEL_EARLY = BIT(0),
	NECMON_MODEL_NO_INTERVAL = BIT(1),
};

/* Return: a mask of &enum necmon_model_trait, which is 0 for a model that is not listed. */
unsigned int necmon_model_traits(const char *model);

#endif
