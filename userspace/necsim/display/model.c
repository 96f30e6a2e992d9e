// SPDX-License-Identifier: GPL-2.0
#include "display/model.h"

static const u8 gen0_inputs[] = { 1, 2, 3, 5, 6, 7, 0x0a, 0x0c, 0x0d, 0x0e, 0x0f, 0x11, 0 };
static const u8 gen1_inputs[] = { 1, 2, 3, 5, 6, 7, 0x0c, 0x0d, 0x0e, 0x0f, 0x11, 0 };
static const u8 gen3_inputs[] = { 3,	4,    0x0d, 0x0f, 0x10, 0x11, 0x12,
				  0x82, 0x83, 0x84, 0x85, 0x86, 0 };

/* clang-format off */
const struct model model_table[] = {
	{ "P402",    gen1_inputs, GEN_1, 3 },
	{ "V422",    gen1_inputs, GEN_1, 2 },
	{ "V423",    gen1_inputs, GEN_1, 2 },
	{ "X461UNV", gen0_inputs, GEN_0, 3 },
	{ "X651UHD", gen3_inputs, GEN_3, 3 },
	{}
};

/* clang-format on */
