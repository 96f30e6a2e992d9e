/* SPDX-License-Identifier: GPL-2.0 */
/* Reading and writing a display's asset text. Nothing here reports a failure. */
#ifndef NECCTL_ASSET_IO_H
#define NECCTL_ASSET_IO_H

#include "lib/monitor.h"

/**
 * asset_io_read() - read the asset text; reports nothing
 * @monitor: whose
 * @text: where to; printable ASCII
 *
 * Return: 0 or a negative errno.
 */
int asset_io_read(const struct monitor *monitor, struct text *text);

int asset_io_write(const struct monitor *monitor, const char *padded);

#endif
