/* SPDX-License-Identifier: GPL-2.0 */
/* One line on standard error that shows how far long work is, if that is a terminal. */
#ifndef NECCTL_PROGRESS_H
#define NECCTL_PROGRESS_H

#include "lib/text.h"

void progress_start(void);

__printf(1, 2) void progress_show(const char *format, ...);

void progress_clear(void);

#endif
