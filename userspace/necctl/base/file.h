/* SPDX-License-Identifier: GPL-2.0 */
/* Whole files: reading those of /proc and /sys and those that users write, and replacing one. */
#ifndef NECCTL_FILE_H
#define NECCTL_FILE_H

#include "base/text.h"

/* How much is read of a small file, or of a program's output. */
#define FILE_START_SIZE 8192

/* The start of the file whose path is given, without trailing white space; empty on failure. */
__printf(1, 2) char *file_read(const char *format, ...);

/*
 * Reads up to 4 MiB from @path, or from standard input if that is NULL. Returns the size and sets
 * *@bytes, which the caller frees; or returns a negative errno with the cause in @why.
 */
int file_load(const char *path, u8 **bytes, const char **why);

/*
 * Takes a file that a user wrote, in UTF-8. Every line end becomes LF, and text_plain() does the rest,
 * which drops a byte order mark too. Comments may hold any bytes, so the caller passes the rest of each
 * line to text_check_ascii(). Returns 0, or -EINVAL with the cause and the cure in @why.
 */
int file_to_text(const u8 *bytes, size_t size, char **text, const char **why);

/*
 * Makes or replaces a file so that a reader sees all of the old text or all of the new. It keeps
 * the file's mode, and follows a link. Returns 0, or a negative errno with the cause in @why.
 */
int file_replace(const char *path, const char *text, const char **why);

#endif
