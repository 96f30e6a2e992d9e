/* SPDX-License-Identifier: GPL-2.0 */
/* The small text files of /proc and /sys. */
#ifndef NECCTL_FILE_H
#define NECCTL_FILE_H

#include "text.h"

/**
 * file_read() - read the start of a file
 * @format: its path, as for printf()
 *
 * Return: the text without white space at its end; empty if it cannot be read.
 */
__printf(1, 2) struct text file_read(const char *format, ...);

#endif
