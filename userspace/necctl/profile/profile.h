/* SPDX-License-Identifier: GPL-2.0 */
/* A profile: values for the settings of some displays. docs/profiles.md has the file format. */
#ifndef NECCTL_PROFILE_H
#define NECCTL_PROFILE_H

#include "base/ids.h"
#include "controls/command.h"
#include "controls/control.h"
#include "profile/hours.h"
#include "schedule/schedule.h"

/* The index of section [all] among the monitor IDs. */
#define PROFILE_ALL 0

/* Comments by which restore tells a complete dump from an incomplete one. */
#define PROFILE_DUMP_END "# End of dump."
#define PROFILE_GAP	 "INCOMPLETE"

/*
 * A control, a schedule program or power_hours, with its value.
 * @control: for the last two, a stand-in that has only a name
 * @program: the number of the program, or 0
 * @order: sorts settings in the order in which to restore them; the same for all names of one
 * @line: its line in the file, or 0
 * @value: for a control that has no form, the number on the serial line
 * @payload: for one that has a form
 * @schedule: for a program
 * @hours: for power_hours
 * @unnamed: @value has no name that could be read back, so it is written under the opcode
 */
struct setting {
	struct control control;
	unsigned int program;
	u32 order;
	unsigned int line;
	u16 value;
	struct payload payload;
	struct schedule schedule;
	struct hours hours;
	bool unnamed;
};

/* Settings, sorted by their @order. Zero it first, and free @settings afterwards. */
struct section {
	struct setting *settings;
	size_t count;
};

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

/* These have no value yet. */
struct setting setting_of_control(struct control control);
struct setting setting_of_program(unsigned int program);

/* The number of the event that @setting is, or 0. */
unsigned int setting_event(const struct setting *setting);

/* Sets the value. Returns 0, or -EINVAL with the cause in @why. */
int setting_parse(struct setting *setting, const char *word, const char **why);

/* The value as it is written in a file, but for the quotes around a name. */
const char *setting_format(const struct setting *setting);

/* Adds the value to the display's results. */
void setting_report(const struct monitor *monitor, const struct setting *setting);

/* As event_io_read() for the event that @setting is, but -EOPNOTSUPP if the display has programs. */
int setting_read_event(struct schedule_io *io, const struct setting *setting);

/* Finds the setting that is @like this one but for its value, or returns NULL. */
struct setting *section_find(const struct section *section, struct setting like);

/* Adds @setting, or replaces the one like it. This and section_remove() move the others. */
void section_put(struct section *section, const struct setting *setting);

void section_remove(struct section *section, struct setting *setting);

/* Why a control cannot be in a profile, as "can only be read"; or NULL if it can. */
const char *profile_why_excluded(const struct control *control);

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
