/* SPDX-License-Identifier: GPL-2.0 */
/* Reading files: the small ones of /proc and /sys, and those that users write. */
#ifndef NECCTL_FILE_H
#define NECCTL_FILE_H

#include "lib/text.h"

/* The start of the file whose path is given, without trailing white space; empty on failure. */
__printf(1, 2) struct text file_read(const char *format, ...);

/*
 * Reads up to 4 MiB from @path, or from standard input if that is NULL. Returns the size and sets
 * *@bytes, which the caller frees; or returns a negative errno with the cause in @why.
 */
int file_load(const char *path, u8 **bytes, struct text *why);

#endif
