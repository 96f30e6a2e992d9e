/* SPDX-License-Identifier: GPL-2.0 */
/* How far a job is, and how long the rest will take. */
#ifndef NECCTL_ESTIMATE_H
#define NECCTL_ESTIMATE_H

#include "base/task.h"

/* Shows it as "necmon0-3 (3 of 9), volume: 31%, about 40 s left". The job began at @started_ms. */
void estimate_show(const struct task *tasks, int count, long long started_ms);

#endif
