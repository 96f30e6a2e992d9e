/* SPDX-License-Identifier: GPL-2.0 */
/* The commands of the control channel. */
#ifndef NECSIM_CTL_COMMAND_H
#define NECSIM_CTL_COMMAND_H

#include "ctl/parse.h"

/**
 * command_run() - carry out a command
 * @output: given the result, or what is wrong
 * @line: the command, without white space behind it; it is cut up
 *
 * Return: true if it was carried out.
 */
bool command_run(struct output *output, char *line);

#endif
