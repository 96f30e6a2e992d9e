// SPDX-License-Identifier: GPL-2.0
#include "base/random.h"

static uint64_t state;

void random_seed(u32 seed)
{
	state = seed;
}

/* A 64-bit linear congruential generator, of which only the high half is used. */
u32 random_below(u32 limit)
{
	state = state * 6364136223846793005ULL + 1442695040888963407ULL;
	return (state >> 32) * limit >> 32;
}
