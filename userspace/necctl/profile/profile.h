/* SPDX-License-Identifier: GPL-2.0 */
/* A profile: values for the settings of some displays. docs/profiles.md has the format. */
#ifndef NECCTL_PROFILE_H
#define NECCTL_PROFILE_H

#include "lib/control.h"
#include "lib/ids.h"
#include "lib/schedule.h"

#define PROFILE_FORMAT 1

/* The place of section [all] among the monitor IDs. */
#define PROFILE_ALL 0

/* Comments that tell a whole dump from one that is not. */
#define PROFILE_DUMP_START "# Dump of monitors "
#define PROFILE_DUMP_END   "# End of dump."
#define PROFILE_GAP	   "INCOMPLETE"

/**
 * struct cell - a setting's value in one section
 * @line: where the file gives it, or 1 if a display did; 0 if there is none
 * @value: a control's value on the line
 * @schedule: a program
 */
struct cell {
	unsigned int line;
	u16 value;
	struct schedule schedule;
};

/**
 * struct setting - a control or a program
 * @control: the control; of a program only the name
 * @program: the number of the program, or 0
 * @cells: by monitor ID, and %PROFILE_ALL
 */
struct setting {
	struct control control;
	unsigned int program;
	struct cell cells[NECMON_ID_MAX + 1];
};

/**
 * struct profile - settings, in the order in which to restore them; zero it first
 * @settings: an array that the caller frees
 * @count: how many
 * @dumped: the displays that the file says it is a dump of; a dump without that list may lack
 *	more than it admits
 * @cut_off: it has that list, but not its end
 * @gaps: by monitor ID and %PROFILE_ALL, whether the file is known to lack settings
 */
struct profile {
	struct setting *settings;
	size_t count;
	struct ids dumped;
	bool cut_off;
	bool gaps[NECMON_ID_MAX + 1];
};

/**
 * profile_why_excluded() - why a control has no place in a profile
 * @control: the control
 *
 * Return: as "is an action", or NULL if it has.
 */
const char *profile_why_excluded(const struct control *control);

/**
 * profile_setting() - find a setting, or add it in its place
 * @profile: the profile
 * @control: the control, or NULL
 * @program: or else the number of a program
 *
 * Return: the setting, valid until the next call; or NULL if there is no room.
 */
struct setting *profile_setting(struct profile *profile, const struct control *control,
				unsigned int program);

/**
 * profile_cell() - the value that a display should have
 * @setting: the setting
 * @id: the display
 *
 * Return: that of its own section, or that of [all], or NULL.
 */
const struct cell *profile_cell(const struct setting *setting, unsigned int id);

/**
 * profile_format() - write a value out
 * @setting: the setting
 * @cell: one of its cells
 *
 * Return: the value as in a file.
 */
struct text profile_format(const struct setting *setting, const struct cell *cell);

/**
 * profile_has_section() - whether a section has any values
 * @profile: the profile
 * @id: a monitor ID, or %PROFILE_ALL
 *
 * Return: true if so.
 */
bool profile_has_section(const struct profile *profile, unsigned int id);

#endif
