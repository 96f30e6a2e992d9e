/* SPDX-License-Identifier: GPL-2.0 */
/* Reading necmon.conf(5). Pure. */
#ifndef NECCTL_CONFIG_H
#define NECCTL_CONFIG_H

#include "lib/text.h"

/**
 * struct config - the options that a file gives one port
 * @value: the argument of each option; empty if it takes none
 * @line: where each stands, or 0 if it is not given
 * @bad_line: where the mistake is, after a failure; 0 if it is the whole file's
 */
struct config {
	struct text value[OPT_COUNT];
	unsigned int line[OPT_COUNT];
	unsigned int bad_line;
};

/**
 * config_parse() - collect a port's options; mistakes in other ports' lines are not its concern
 * @bytes: the file, in any encoding
 * @size: its size
 * @is_ours: whether a name in the file stands for @port
 * @port: passed to @is_ours
 * @config: where to
 * @why: what is wrong with the file
 *
 * Return: 0 or -EINVAL.
 */
int config_parse(const u8 *bytes, size_t size, bool (*is_ours)(const char *name, const char *port),
		 const char *port, struct config *config, struct text *why);

#endif
