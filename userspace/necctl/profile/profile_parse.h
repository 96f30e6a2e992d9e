/* SPDX-License-Identifier: GPL-2.0 */
/* Parsing the text of a profile. No I/O. */
#ifndef NECCTL_PROFILE_PARSE_H
#define NECCTL_PROFILE_PARSE_H

#include "profile/profile.h"

/*
 * Parses a whole file in any encoding, and returns 0 or -EINVAL. Calls @on_error for each of the
 * first 20 errors, with line 0 for one about the whole file. The caller frees @profile->settings,
 * also after a failure.
 */
int profile_parse(const u8 *bytes, size_t size, struct profile *profile,
		  void (*on_error)(const void *context, unsigned int line, const char *why),
		  const void *context);

#endif
