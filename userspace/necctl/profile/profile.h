/* SPDX-License-Identifier: GPL-2.0 */
/* A profile: values for the settings of some displays. docs/profiles.md has the file format. */
#ifndef NECCTL_PROFILE_H
#define NECCTL_PROFILE_H

#include "base/ids.h"
#include "base/label.h"
#include "profile/setting.h"

/* Indexes of a profile's parts. Those between these two are monitor IDs. */
#define PROFILE_ALL	    0
#define PROFILE_FIRST_LABEL (NECMON_ID_MAX + 1)

#define PROFILE_LABELS_MAX 1000

/* Comments by which restore tells a complete dump from an incomplete one. */
#define PROFILE_DUMP_END "# End of dump."
#define PROFILE_GAP	 "INCOMPLETE"

/*
 * What a file says of one label, of one monitor ID, or under [all].
 * @label: empty for the last two
 * @id: the monitor ID, or 0
 * @has_heading: a heading names it, if only above an empty section
 * @has_gap: the file is known to lack settings of it
 */
struct profile_part {
	char label[NECMON_LABEL_SIZE];
	unsigned int id;
	struct section section;
	bool has_heading;
	bool has_gap;
};

/*
 * It owns all its memory, so it outlasts text_release(). Assigning it moves it.
 * @parts: @count of them: [all], every monitor ID, and the labels in the order of the file
 * @dumped: the displays that the file says it is a dump of, as "lobby,1-3"; or NULL, as in a dump
 *   of the first release
 * @cut_off: the file has that list, but no PROFILE_DUMP_END
 */
struct profile {
	struct profile_part *parts;
	size_t count;
	char *dumped;
	bool cut_off;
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

/* Returns NULL if the file does not mention @label. */
struct profile_part *profile_find_label(const struct profile *profile, const char *label);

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

/* Whether the file is known to lack settings of any display, or of this one. */
bool profile_has_gaps(const struct profile *profile);
bool profile_has_gap_for(const struct profile *profile, const struct monitor *monitor);

/* As "lobby,1-3". */
const char *profile_format_displays(const struct labels *labels, const struct ids *ids);

/* If @dumped is not NULL, the file is marked as a dump and must end with PROFILE_DUMP_END. */
void profile_write_head(FILE *file, const char *dumped);

/*
 * @comment is one printable line, or NULL. An empty section gets a heading only if it is a label's,
 * so that a release without labels refuses the file.
 */
void profile_write_part(FILE *file, const struct profile_part *part, const char *comment);

/* Writes a parsed profile, and keeps its marks of being incomplete. */
void profile_write(FILE *file, const struct profile *profile);

#endif
