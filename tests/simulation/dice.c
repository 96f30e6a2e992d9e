// SPDX-License-Identifier: GPL-2.0
#include "simulation.h"

static struct rnd_state state;

void dice_seed(u32 seed)
{
	prandom_seed_state(&state, seed);
}

u32 dice_below(u32 limit)
{
	return (u64)prandom_u32_state(&state) * limit >> 32;
}

u32 dice_any_size(u32 limit)
{
	u32 bits = BITS_PER_TYPE(u32) - __builtin_clz(limit);

	return 1 + dice_below(limit >> dice_below(bits));
}

void dice_bias(const struct action *table, struct action *biased)
{
	static const unsigned int factors[] = { 0, 1, 1, 1, 1, 8 };

	/* The first row is never left out, so that there is something to do. */
	for (unsigned int i = 0; table[i].run; i++) {
		check(i + 1 < ACTIONS_MAX, "raise ACTIONS_MAX");
		biased[i] = table[i];
		biased[i].weight *= i ? one_of(factors) : 1;
		biased[i + 1].run = NULL;
	}
}

void dice_act(const struct action *table, void *data)
{
	unsigned int total = 0, roll;

	for (const struct action *action = table; action->run; action++)
		total += action->weight;
	for (roll = dice_below(total); roll >= table->weight; table++)
		roll -= table->weight;
	table->run(data);
}
