/* SPDX-License-Identifier: GPL-2.0 */
/* Parsing necmon.conf(5). No I/O. */
#ifndef NECCTL_CONFIG_H
#define NECCTL_CONFIG_H

#include "base/ipc.h"
#include "base/options.h"

/* Those up to OPT_NO_VERIFY go to the driver. */
enum option_id {
	OPT_IDS,
	OPT_SCAN,
	OPT_PACING,
	OPT_INTERVAL_MS,
	OPT_TIMEOUT_MS,
	OPT_RETRIES,
	OPT_SETTLE_MS,
	OPT_CACHE_MS,
	OPT_POLL_MS,
	OPT_WATCHDOG,
	OPT_VERIFY,
	OPT_NO_VERIFY,
	OPT_FOREGROUND,
	OPT_CONFIG,
	OPT_CHECK,
	OPT_COUNT
};

extern const struct option_spec *const attach_options[OPT_COUNT + 1];

/*
 * The options that a file gives one port.
 * @value: the argument of each option; empty if it takes none
 * @line: the line of each option, or 0 if it is not given
 * @bad_line: after a failure, the line of the error; 0 if it concerns the whole file
 */
struct config {
	const char *value[OPT_COUNT];
	unsigned int line[OPT_COUNT];
	unsigned int bad_line;
};

/*
 * Collects the options for @port from a file in any encoding. @is_ours says whether a name in the
 * file means @port. Errors in the lines of other ports are ignored. Returns 0, or -EINVAL with the
 * cause in @why.
 */
int config_parse(const u8 *bytes, size_t size, bool (*is_ours)(const char *name, const char *port),
		 const char *port, struct config *config, const char **why);

/*
 * The options of attach, from the command line and necmon.conf. Failures are reported here, and
 * returned as a negative errno.
 */

/*
 * @args: the command line, with the options of @config added
 * @settings: by option; zero if it was not given, or is not for the driver
 * @ids: the list of --ids or --scan
 */
struct bus_options {
	struct args args;
	struct config config;
	struct bus_setting settings[OPT_COUNT];
	struct ids ids;
};

/* Collects and checks the options for the port that @args names. */
int bus_options_parse(const struct args *args, struct bus_options *options);

/* The options that go to the driver, as they would be typed. */
const char *bus_options_format(const struct bus_options *options);

/* Sends the options to the driver. */
int bus_options_apply(const struct bus_options *options, int bus);

#endif
