/* SPDX-License-Identifier: GPL-2.0 */
/*
 * A profile in memory: values for the settings of some displays. docs/profiles.md has the file
 * format. No I/O.
 */
#ifndef NECCTL_PROFILE_H
#define NECCTL_PROFILE_H

#include <stdbool.h>

#include "base/ids.h"
#include "base/text.h"
#include "controls/command.h"
#include "controls/control.h"
#include "schedule/program.h"

#define PROFILE_FORMAT 1

/* The index of section [all] among the monitor IDs. */
#define PROFILE_ALL 0

/* Comments by which restore tells a complete dump from an incomplete one. */
#define PROFILE_DUMP_START "# Dump of monitors "
#define PROFILE_DUMP_END   "# End of dump."
#define PROFILE_GAP	   "INCOMPLETE"

/*
 * A setting's value in one section.
 * @line: its line in the file, or 1 if it was read from a display; 0 if the cell is empty
 * @value: for a control, the number on the line
 * @payload: for one that has a form
 * @schedule: for a program
 * @unnamed: in a dump, a switch is in a position that has no name, so it is written by its opcode
 * @lacking: in a dump, the display has refused the setting
 * @dropped: in a restore, the value has been moved to another setting
 */
struct cell {
	unsigned int line;
	u16 value;
	struct payload payload;
	struct schedule schedule;
	bool unnamed;
	bool lacking;
	bool dropped;
};

/*
 * A control or a schedule program.
 * @control: for a program, only its name is set
 * @program: the number of the program, or 0
 * @cells: indexed by monitor ID or PROFILE_ALL
 */
struct setting {
	struct control control;
	unsigned int program;
	struct cell cells[NECMON_ID_MAX + 1];
};

/*
 * Zero it first.
 * @settings: in the order in which to restore them; the caller frees the array
 * @dumped: the displays that the file says it is a dump of. A dump without this list may be
 *   incomplete without saying so.
 * @cut_off: the file has that list, but no PROFILE_DUMP_END
 * @gaps: by monitor ID or PROFILE_ALL, whether the file is known to lack settings
 */
struct profile {
	struct setting *settings;
	size_t count;
	struct ids dumped;
	bool cut_off;
	bool gaps[NECMON_ID_MAX + 1];
};

/* Why a control cannot be in a profile, as "can only be read"; or NULL if it can. */
const char *profile_why_excluded(const struct control *control);

/* Whether it decides which other settings exist, as the input does. These come first. */
bool profile_is_mode(const struct setting *setting);

/*
 * Finds or inserts the setting for @program, or for @control if that is 0. The result is valid
 * until the next call. NULL if there is no room.
 */
struct setting *profile_setting(struct profile *profile, const struct control *control,
				unsigned int program);

/*
 * Inserts a setting for each of its entries or inputs, or else one. One that depends on a sensor or
 * a port gets a numbered setting for each, and a plain one. False if there is no room.
 */
bool profile_add_each(struct profile *profile, const struct control *whole);

/* The parameter that selects the sensor or port which @control refers to, or 0. */
u16 profile_selector(const struct control *control);

/* As profile_setting(), but it only finds. */
struct setting *profile_find(const struct profile *profile, const struct control *control,
			     unsigned int program);

/* The number of the event that @setting is, or 0. */
unsigned int profile_event(const struct setting *setting);

/* Whether it is an entry of a list, or a program, that says none. */
bool profile_is_empty_entry(const struct setting *setting, const struct cell *cell);

/* Parses a value for a control. Returns 0, or -EINVAL with the cause in @why. */
int profile_parse_value(const struct control *control, const char *word, struct cell *cell,
			const char **why);

/* The value for display @id: from its own section, else from [all], else NULL. */
const struct cell *profile_cell(const struct setting *setting, unsigned int id);

/* The value as it is written in a file, but for the quotes around a name. */
const char *profile_format(const struct setting *setting, const struct cell *cell);

/* Whether there is any value for @id, which may be PROFILE_ALL. */
bool profile_has_section(const struct profile *profile, unsigned int id);

/*
 * Quotes around free text in a profile, which keep a '#' or ';' in it from starting a comment. A
 * quote inside is written twice. No I/O.
 */

const char *quotes_add(const char *string);

/* How long the quoted text at the start of @string is, with its quotes; or 0 if there is none. */
size_t quotes_span(const char *string);

/* Returns @string itself unless all of it is quoted. */
char *quotes_remove(const char *string);

/*
 * Detecting a ';' in a profile that was meant as a separator, though it starts a comment. No I/O.
 */

/*
 * Whether a part of @comment, the text after the ';', would extend @value or is another setting.
 * @touches says that no space precedes the ';'.
 */
bool semicolon_cuts_value(const char *name, bool is_schedule, const char *value,
			  const char *comment, bool touches);

/* Whether @part of a comment is a setting other than @name. */
bool semicolon_hides_setting(const char *name, const char *part);

/* Parsing the text of a profile. No I/O. */

/*
 * Parses a whole file in any encoding, and returns 0 or -EINVAL. Calls @on_error for each of the
 * first 20 errors, with line 0 for one about the whole file. The caller frees @profile->settings,
 * also after a failure.
 */
int profile_parse(const u8 *bytes, size_t size, struct profile *profile,
		  void (*on_error)(const void *context, unsigned int line, const char *why),
		  const void *context);

/* Writing a profile as text. */

/* If @dumped is not NULL, the file is marked as a dump and must end with PROFILE_DUMP_END. */
void profile_write_head(FILE *file, const struct ids *dumped);

/* @comment is one printable line, or NULL. Of an empty section, only the comment is written. */
void profile_write_section(FILE *file, const struct profile *profile, unsigned int id,
			   const char *comment);

/* Writes a parsed profile, and keeps its marks of being incomplete. */
void profile_write(FILE *file, const struct profile *profile);

#endif
