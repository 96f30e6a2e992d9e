// SPDX-License-Identifier: GPL-2.0
/* necmon.conf. A mistake has a cause and a line; a line of another port changes nothing. */
#include "bus/config.h"
#include "fuzz.h"

static bool is_ours(const char *name, const char *port)
{
	return !strcmp(name, port);
}

static void fuzz(const uint8_t *data, size_t size)
{
	static struct config config;
	const char *why = "";

	if (config_parse(data, size, is_ours, "ttyS1", &config, &why))
		assert(*why && config.bad_line && config.bad_line <= size + 1);
	for (int id = 0; id < OPT_COUNT; id++)
		assert(config.line[id] <= size && (config.line[id] || !*config.value[id]));

	config_parse(data, size, is_ours, "no port has spaces", &config, &why);
	for (int id = 0; id < OPT_COUNT; id++)
		assert(!config.line[id]);
}
