/* SPDX-License-Identifier: GPL-2.0 */
/* Writing a profile as text. */
#ifndef NECCTL_PROFILE_WRITE_H
#define NECCTL_PROFILE_WRITE_H

#include "profile/profile.h"

/**
 * profile_write_head() - start a file
 * @file: where to
 * @dumped: the displays that it will be a dump of, or NULL; then %PROFILE_DUMP_END must end it
 */
void profile_write_head(FILE *file, const struct ids *dumped);

/**
 * profile_write_section() - write a section; if it is empty, only its comment
 * @file: where to
 * @profile: the profile
 * @id: a monitor ID, or %PROFILE_ALL
 * @comment: a line of printable text to go under its heading, or NULL
 */
void profile_write_section(FILE *file, const struct profile *profile, unsigned int id,
			   const char *comment);

/* Write a profile that was read from a file, with its marks of what it lacks. */
void profile_write(FILE *file, const struct profile *profile);

#endif
