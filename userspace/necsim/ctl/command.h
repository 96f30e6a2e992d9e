/* SPDX-License-Identifier: GPL-2.0 */
/* The control commands, such as "set" and "fault": one row for each, beside its handler. */
#ifndef NECSIM_CTL_COMMAND_H
#define NECSIM_CTL_COMMAND_H

#include "ctl/output.h"

/*
 * @line must have no trailing white space, and is modified. @output is replaced.
 * Return: false if the command failed.
 */
bool command_run(struct output *output, char *line);

#endif
