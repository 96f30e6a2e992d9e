/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The options of attach, from the command line and necmon.conf. Failures are reported here, and
 * returned as a negative errno.
 */
#ifndef NECCTL_BUS_OPTIONS_H
#define NECCTL_BUS_OPTIONS_H

#include "base/options.h"
#include "bus/config.h"
#include "base/ipc.h"

#define TAKES_TUNABLE(ID, ...) TAKES(ID) |
#define TAKES_BUS_OPTIONS                                                              \
	(NECMON_TIMING_TABLE(TAKES_TUNABLE) TAKES(PACING) | TAKES(IDS) | TAKES(SCAN) | \
	 TAKES(WATCHDOG) | TAKES_VERIFY)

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
struct text bus_options_format(const struct bus_options *options);

/* Sends the options to the driver. */
int bus_options_apply(const struct bus_options *options, int bus);

#endif
