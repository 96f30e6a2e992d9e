/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Reading and writing a display's asset text. These return 0 or a negative errno, and report
 * nothing.
 */
#ifndef NECCTL_ASSET_H
#define NECCTL_ASSET_H

#include "base/ipc.h"

/* @flags is NECMON_F_UNEXPLAINED or 0. */
int asset_io_read(const struct monitor *monitor, u32 flags, const char **text);

/*
 * @padded has ASSET_SIZE bytes. All are written, so that nothing of a longer text remains. It is
 * confirmed as by request_confirm().
 */
int asset_io_write(const struct monitor *monitor, const char *padded);

#endif
