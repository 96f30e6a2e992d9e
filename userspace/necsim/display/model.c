// SPDX-License-Identifier: GPL-2.0
#include "display/model.h"

static const struct generation gen0 = {
	.id = GEN_0,
	.inputs = { 0x01, 0x02, 0x03, 0x05, 0x06, 0x07, 0x0a, 0x0c, 0x0d, 0x0e, 0x0f, 0x11 },
	.default_input = 0x03,
	.lock_max = 1,
	.hdmi_alias = true,
	.null_on_bad_check = true,
};

static const struct generation gen1 = {
	.id = GEN_1,
	.inputs = { 0x01, 0x02, 0x03, 0x05, 0x06, 0x07, 0x0c, 0x0d, 0x0e, 0x0f, 0x11 },
	.default_input = 0x03,
	.lock_max = 1,
	.tuner = true,
	.hdmi_alias = true,
};

static const struct generation gen3 = {
	.id = GEN_3,
	.inputs = { 0x03, 0x04, 0x0d, 0x0f, 0x10, 0x11, 0x12, 0x82, 0x83, 0x84, 0x85, 0x86 },
	.default_input = 0x03,
	.lock_max = 3,
	.tuner = true,
};

static const struct generation gen4 = {
	.id = GEN_4,
	.pace = { .latency = 25, .busy_silent = 300, .busy_null = 1200 },
	.inputs = { 0x03, 0x04, 0x0d, 0x0f, 0x10, 0x11, 0x12, 0x82, 0x83, 0x84, 0x85, 0x86, 0x87,
		    0x88 },
	.default_input = 0x03,
	.events = 30,
	.lock_max = 3,
	.tuner = true,
};

static const struct generation mxx1 = {
	.id = GEN_MXX1,
	.pace = { .interval = 600, .latency = 100, .busy_silent = 1000, .busy_null = 4000 },
	.inputs = { 0x0d, 0x0f, 0x10, 0x11, 0x12, 0x87, 0x88 },
	.default_input = 0x11,
	.events = 10,
	.lock_max = 3,
	.null_on_bad_check = true,
};

static const struct generation m751 = {
	.id = GEN_M751,
	.pace = { .latency = 40, .busy_silent = 200, .busy_null = 2800 },
	.inputs = { 0x0d, 0x0f, 0x10, 0x11, 0x12, 0x87, 0x88 },
	.default_input = 0x11,
	.events = 14,
	.lock_max = 3,
	.null_on_bad_check = true,
};

const struct model model_table[] = {
	{ "P402", &gen1, .temperature_sensors = 3, .capabilities = true },
	{ "V422", &gen1, .temperature_sensors = 2 },
	{ "V423", &gen1, .temperature_sensors = 2, .capabilities = true },
	{ "X461UNV", &gen0, .temperature_sensors = 3 },
	{ "X651UHD", &gen3, .temperature_sensors = 3 },
	{ "V554", &gen4, .temperature_sensors = 3, .slot = true, .capabilities = true },
	{ "M551", &mxx1, .temperature_sensors = 3, .slot = true },
	{ "M751", &m751, .temperature_sensors = 3, .slot = true },
	{},
};

bool model_has_input(const struct model *model, unsigned int code)
{
	return code && code <= 0xff && strchr((const char *)model->generation->inputs, (int)code);
}
