/* SPDX-License-Identifier: GPL-2.0 */
/* The options of attach, from the command line and from necmon.conf(5). */
#ifndef NECCTL_CONFIG_H
#define NECCTL_CONFIG_H

#include "base/options.h"
#include "bus/port_labels.h"

extern const struct option_spec *const attach_options[];

/*
 * The options of one port.
 * @args: the command line, whose first word is the port, and the options that the file adds
 * @lines: for each of the file's options, the number of its line in place of its argument
 * @is_named: the file has a line for the port, even if it also has a mistake
 * @settings: the @count options that go to the driver, in the order in which they are sent
 * @ids: the list of --ids or --scan
 * @labels: the list of --labels
 * @other_labels: those that the file gives to other ports
 */
struct config {
	struct args args;
	struct args lines;
	bool is_named;
	struct config_setting {
		const struct option_spec *spec;
		struct bus_setting value;
	} settings[OPTIONS_MAX];
	int count;
	struct ids ids;
	struct port_labels labels;
	struct labels other_labels;
};

/* As option(), for the option of attach that has this @name. */
const char *config_option(const struct config *config, const char *name);

/*
 * Adds the port's options from the contents of a necmon.conf. A mistake in another port's options is
 * ignored. Returns 0, or -EINVAL with the first mistake in @why and its line, if it has one, in @line.
 */
int config_parse(struct config *config, const u8 *bytes, size_t size, unsigned int *line,
		 const char **why);

/* Collects and checks the port's options. Returns 0, or a negative errno that it has reported. */
int config_load(struct config *config, const struct args *args);

/* The settings, as they would be typed. */
const char *config_format(const struct config *config);

/* Sends the settings to the driver. Returns 0, or a negative errno that it has reported. */
int config_apply(const struct config *config, int bus);

#endif
