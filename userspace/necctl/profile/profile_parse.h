/* SPDX-License-Identifier: GPL-2.0 */
/* Reading a profile's text. Pure. */
#ifndef NECCTL_PROFILE_PARSE_H
#define NECCTL_PROFILE_PARSE_H

#include "profile/profile.h"

/**
 * profile_parse() - read and check a whole file
 * @bytes: the file, in any encoding
 * @size: its size
 * @profile: where to; the caller frees its settings, also after a failure
 * @on_error: told of each mistake and its line, or 0 if it is the whole file's; 20 times at most
 * @context: passed to @on_error
 *
 * Return: 0 or -EINVAL.
 */
int profile_parse(const u8 *bytes, size_t size, struct profile *profile,
		  void (*on_error)(const void *context, unsigned int line, const char *why),
		  const void *context);

#endif
