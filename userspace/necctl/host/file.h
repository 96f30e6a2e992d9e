/* SPDX-License-Identifier: GPL-2.0 */
/* Reading files: the small ones of /proc and /sys, and those that users write. */
#ifndef NECCTL_FILE_H
#define NECCTL_FILE_H

#include "lib/text.h"

/**
 * file_read() - read the start of a file
 * @format: its path, as for printf()
 *
 * Return: the text without white space at its end; empty if it cannot be read.
 */
__printf(1, 2) struct text file_read(const char *format, ...);

/**
 * file_load() - read a whole file of up to 4 MiB
 * @path: its path, or NULL for standard input
 * @bytes: set to its content, which the caller frees; or to NULL
 * @why: the cause of a failure
 *
 * Return: its size, or a negative errno.
 */
int file_load(const char *path, u8 **bytes, struct text *why);

#endif
