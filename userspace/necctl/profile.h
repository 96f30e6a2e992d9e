/* SPDX-License-Identifier: GPL-2.0 */
/* A profile: values for the settings of some displays. docs/profiles.md has the format. */
#ifndef NECCTL_PROFILE_H
#define NECCTL_PROFILE_H

#include "control.h"
#include "parse/schedule.h"

#define PROFILE_FORMAT	 1
#define PROFILE_SIZE_MAX (4 << 20)

/* The place of section [all] among the monitor IDs. */
#define PROFILE_ALL 0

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
 */
struct profile {
	struct setting *settings;
	size_t count;
};

/**
 * profile_refusal() - why a control has no place in a profile
 * @control: the control
 *
 * Return: as "is an action", or NULL if it has.
 */
const char *profile_refusal(const struct control *control);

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
 * profile_spell() - write a value out
 * @setting: the setting
 * @cell: one of its cells
 *
 * Return: the value as in a file.
 */
struct text profile_spell(const struct setting *setting, const struct cell *cell);

/**
 * profile_has_section() - whether a section has any values
 * @profile: the profile
 * @id: a monitor ID, or %PROFILE_ALL
 *
 * Return: true if so.
 */
bool profile_has_section(const struct profile *profile, unsigned int id);

/**
 * profile_write_head() - start a file
 * @file: where to
 */
void profile_write_head(FILE *file);

/**
 * profile_write_section() - write a section, unless it is empty
 * @file: where to
 * @profile: the profile
 * @id: a monitor ID, or %PROFILE_ALL
 * @comment: a line of printable text to go under its heading, or NULL
 */
void profile_write_section(FILE *file, const struct profile *profile, unsigned int id,
			   const char *comment);

#endif
