/* SPDX-License-Identifier: GPL-2.0 */
/* Settings that different generations keep in different controls. No I/O. */
#ifndef NECCTL_EQUIVALENT_H
#define NECCTL_EQUIVALENT_H

#include "profile/profile.h"

/*
 * Iterates over the other controls that can hold the value in @cell, and gives each with that value.
 * Start with *@cursor at 0. False at the end.
 */
bool equivalent_next(const struct setting *setting, const struct cell *cell, size_t *cursor,
		     struct control *other, struct cell *converted);

#endif
