/* SPDX-License-Identifier: GPL-2.0 */
/* Parsing necmon.conf(5). No I/O. */
#ifndef NECCTL_CONFIG_H
#define NECCTL_CONFIG_H

#include "base/options.h"

/*
 * The options that a file gives one port.
 * @value: the argument of each option; empty if it takes none
 * @line: the line of each option, or 0 if it is not given
 * @bad_line: after a failure, the line of the error; 0 if it concerns the whole file
 */
struct config {
	struct text value[OPT_COUNT];
	unsigned int line[OPT_COUNT];
	unsigned int bad_line;
};

/*
 * Collects the options for @port from a file in any encoding. @is_ours says whether a name in the
 * file means @port. Errors in the lines of other ports are ignored. Returns 0, or -EINVAL with the
 * cause in @why.
 */
int config_parse(const u8 *bytes, size_t size, bool (*is_ours)(const char *name, const char *port),
		 const char *port, struct config *config, struct text *why);

#endif
