/* SPDX-License-Identifier: GPL-2.0 */
#ifndef NECCTL_PLAYLOG_APPEND_H
#define NECCTL_PLAYLOG_APPEND_H

#include "base/options.h"

/* Adds to the CSV file at @path the records of the selected displays that it lacks. */
int playlog_append(const struct args *args, const char *path);

#endif
