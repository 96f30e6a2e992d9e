/* SPDX-License-Identifier: GPL-2.0 */
/* One line on standard error that shows how far a long job is, if that is a terminal. */
#ifndef NECCTL_PROGRESS_H
#define NECCTL_PROGRESS_H

#include "base/text.h"

/* Marks the start of the job. Nothing is shown in its first moments. */
void progress_start(void);

/* Before a wait that is known to be long, and in which nothing can be shown. */
void progress_skip_delay(void);

bool progress_has_terminal(void);

__printf(1, 2) void progress_show(const char *format, ...);

/* As "45 s", "3 min 20 s" or "1 h 5 min": no finer than an estimate deserves. */
struct text progress_duration(long long ms);

/* Call this before printing anything else. */
void progress_clear(void);

#endif
