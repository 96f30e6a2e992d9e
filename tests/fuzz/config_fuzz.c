// SPDX-License-Identifier: GPL-2.0
/* necmon.conf. A mistake has a cause and a line; a line of another port changes nothing. */
#include "bus/config.h"
#include "fuzz.h"

static void check_labels(const char *word)
{
	struct port_labels labels, again;
	const char *why;

	if (port_labels_parse(word, &labels, &why))
		return;
	assert(!port_labels_parse(port_labels_format(&labels), &again, &why));
	assert(!memcmp(&labels, &again, sizeof(labels)));
}

static void fuzz(const uint8_t *data, size_t size)
{
	struct config ours = { .args.words = (char *[]){ "ttyS1" } };
	struct config other = { .args.words = (char *[]){ "no port has spaces" } };
	const char *why = "";
	unsigned int line;

	if (config_parse(&ours, data, size, &line, &why))
		assert(*why && line <= size + 1 && (line || memchr(data, '\0', size)));
	for (const struct given_option *given = ours.args.given; given->spec; given++)
		assert(ours.is_named &&
		       strtoul(option(&ours.lines, given->spec), NULL, 10) <= size);
	check_labels(config_option(&ours, "labels") ?: "");

	config_parse(&other, data, size, &line, &why);
	assert(!other.is_named && !other.args.given->spec);
}
