/* SPDX-License-Identifier: GPL-2.0 */
/* Writing a profile as text. */
#ifndef NECCTL_PROFILE_WRITE_H
#define NECCTL_PROFILE_WRITE_H

#include "profile/profile.h"

/* If @dumped is not NULL, the file is marked as a dump and must end with PROFILE_DUMP_END. */
void profile_write_head(FILE *file, const struct ids *dumped);

/* @comment is one printable line, or NULL. Of an empty section, only the comment is written. */
void profile_write_section(FILE *file, const struct profile *profile, unsigned int id,
			   const char *comment);

/* Writes a parsed profile, and keeps its marks of being incomplete. */
void profile_write(FILE *file, const struct profile *profile);

#endif
