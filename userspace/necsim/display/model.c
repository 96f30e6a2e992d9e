// SPDX-License-Identifier: GPL-2.0
#include "display/model.h"

static const struct generation gen0 = {
	.id = GEN_0,
	.inputs = { 0x01, 0x02, 0x03, 0x05, 0x06, 0x07, 0x0a, 0x0c, 0x0d, 0x0e, 0x0f, 0x11 },
	.lock_max = 1,
	.hdmi_alias = true,
	.null_on_bad_check = true,
};

static const struct generation gen1 = {
	.id = GEN_1,
	.inputs = { 0x01, 0x02, 0x03, 0x05, 0x06, 0x07, 0x0c, 0x0d, 0x0e, 0x0f, 0x11 },
	.lock_max = 1,
	.tuner = true,
	.hdmi_alias = true,
};

static const struct generation gen3 = {
	.id = GEN_3,
	.inputs = { 0x03, 0x04, 0x0d, 0x0f, 0x10, 0x11, 0x12, 0x82, 0x83, 0x84, 0x85, 0x86 },
	.lock_max = 3,
	.tuner = true,
};

const struct model model_table[] = {
	{ "P402", &gen1, .temperature_sensors = 3 },
	{ "V422", &gen1, .temperature_sensors = 2 },
	{ "V423", &gen1, .temperature_sensors = 2 },
	{ "X461UNV", &gen0, .temperature_sensors = 3 },
	{ "X651UHD", &gen3, .temperature_sensors = 3 },
	{ "V554", &gen3, .temperature_sensors = 3, .slot = true },
	{},
};
