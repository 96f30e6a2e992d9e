/* SPDX-License-Identifier: GPL-2.0 */
/* Shell completion. Each function prints candidates for a word, separated by white space. */
#ifndef NECCTL_COMPLETE_H
#define NECCTL_COMPLETE_H

#include "base/subcommand.h"

/* As one of a subcommand's @choices, this has the shell offer file names. */
#define COMPLETE_FILES ":files"

/* The controls that have any of @flags, a mask of enum necmon_control_flag. */
void complete_controls(unsigned int flags);

/* The named values of the control called @name. */
void complete_values(const char *name);

void complete_buses(void);

/* The candidates for the last of at least two @words, of which the first is the program. */
void complete_line(const struct subcommand *const *table, char **words, int count);

#endif
