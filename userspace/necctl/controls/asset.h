/* SPDX-License-Identifier: GPL-2.0 */
/* A display's asset text. */
#ifndef NECCTL_ASSET_H
#define NECCTL_ASSET_H

#include "base/ipc.h"

/* It is read and written in pieces. */
#define ASSET_SIZE  64
#define ASSET_PIECE 32

/* @flags is NECMON_F_UNEXPLAINED or 0. Returns 0, or a negative errno that it does not report. */
int asset_read(const struct monitor *monitor, u32 flags, const char **text);

#endif
