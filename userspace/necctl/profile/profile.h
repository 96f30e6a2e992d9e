/* SPDX-License-Identifier: GPL-2.0 */
/* A profile: values for the settings of some displays. docs/profiles.md has the file format. */
#ifndef NECCTL_PROFILE_H
#define NECCTL_PROFILE_H

#include "base/ids.h"
#include "profile/setting.h"

/* The index of section [all] among the monitor IDs. */
#define PROFILE_ALL 0

/* Comments by which restore tells a complete dump from an incomplete one. */
#define PROFILE_DUMP_END "# End of dump."
#define PROFILE_GAP	 "INCOMPLETE"

/*
 * @sections: by monitor ID or PROFILE_ALL
 * @dumped: the displays that the file says it is a dump of; none in a dump of the first release
 * @cut_off: the file has that list, but no PROFILE_DUMP_END
 * @gaps: by monitor ID or PROFILE_ALL, whether the file is known to lack settings
 */
struct profile {
	struct section sections[NECMON_ID_MAX + 1];
	struct ids dumped;
	bool cut_off;
	bool gaps[NECMON_ID_MAX + 1];
};

/*
 * Parses a whole file, and returns 0 or -EINVAL. Calls @on_error for each of the first 20 errors,
 * with line 0 for one about the whole file. Call profile_free() afterwards, also after a failure.
 */
int profile_parse(const u8 *bytes, size_t size, struct profile *profile,
		  void (*on_error)(const void *context, unsigned int line, const char *why),
		  const void *context);

/*
 * Reads and parses a file, or standard input for "-". Reports its mistakes, and warns if it is an
 * incomplete dump. Call profile_free() afterwards, also after a failure.
 */
int profile_load(const char *path, struct profile *profile);

void profile_free(struct profile *profile);

/* Whether [all] has a setting or power_hours. */
bool profile_has_all(const struct profile *profile);

/* The monitor IDs that have a setting or power_hours of their own, in rising order. */
struct ids profile_ids(const struct profile *profile);

/* The labels in the headings, counted from 0. Returns NULL after the last. */
const char *profile_label(const struct profile *profile, size_t index);

/*
 * For these three, a display's label wins over its ID, and that over [all]. They do not look at its
 * bus: if profile_ids() has any, the caller must see to it that those mean one bus.
 */

/* Whether the file has a setting or power_hours for the display. */
bool profile_covers(const struct profile *profile, const struct monitor *monitor);

/* A copy of the display's settings, without power_hours. The caller frees its @settings. */
struct section profile_settings(const struct profile *profile, const struct monitor *monitor);

/* Returns NULL if the display has no power_hours, or has "none". */
const struct hours *profile_hours(const struct profile *profile, const struct monitor *monitor);

bool profile_has_gaps(const struct profile *profile);

/* If @dumped is not NULL, the file is marked as a dump and must end with PROFILE_DUMP_END. */
void profile_write_head(FILE *file, const struct ids *dumped);

/* @comment is one printable line, or NULL. Of an empty section, only the comment is written. */
void profile_write_section(FILE *file, const struct section *section, unsigned int id,
			   const char *comment);

/* Writes a parsed profile, and keeps its marks of being incomplete. */
void profile_write(FILE *file, const struct profile *profile);

#endif
