/* SPDX-License-Identifier: GPL-2.0 */
/* Random numbers that repeat: a seed gives the same sequence with every libc. */
#ifndef NECSIM_BASE_RANDOM_H
#define NECSIM_BASE_RANDOM_H

#include "codec/portable.h"

void random_seed(u32 seed);
u32 random_below(u32 limit);

#endif
