/* SPDX-License-Identifier: GPL-2.0 */
/* The settings that a profile can hold, and the order in which they are restored. */
#ifndef NECCTL_SETTING_H
#define NECCTL_SETTING_H

#include "controls/command.h"
#include "controls/control.h"
#include "profile/hours.h"
#include "schedule/schedule.h"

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

/* These have no value yet. */
struct setting setting_of_control(struct control control);
struct setting setting_of_program(unsigned int program);
struct setting setting_of_hours(void);

/* Likewise for a name as users type it. Returns 0, or -EINVAL with the cause in @why. */
int setting_of_name(const char *name, struct setting *setting, const char **why);

bool setting_is_hours(const struct setting *setting);

/* The number of the event that @setting is, or 0. */
unsigned int setting_event(const struct setting *setting);

/* Sets the value. Returns 0, or -EINVAL with the cause in @why. */
int setting_parse(struct setting *setting, const char *word, const char **why);

/* The value as it is written in a file, but for the quotes around a name. */
const char *setting_format(const struct setting *setting);

/* Adds the value to the display's results. */
void setting_report(const struct monitor *monitor, const struct setting *setting);

/* Tells the user that it is left out, because watchdog_owns() it. */
void setting_note_watchdog(const struct monitor *monitor, const struct setting *setting);

/* As event_io_read() for the event that @setting is, but -EOPNOTSUPP if the display has programs. */
int setting_read_event(struct schedule_io *io, const struct setting *setting);

/* Finds the setting that is @like this one but for its value, or returns NULL. */
struct setting *section_find(const struct section *section, struct setting like);

/* Adds @setting, or replaces the one like it. This and section_remove() move the others. */
void section_put(struct section *section, const struct setting *setting);

void section_remove(struct section *section, struct setting *setting);

/* Why a control cannot be in a profile, as "can only be read"; or NULL if it can. */
const char *profile_why_excluded(const struct control *control);

#endif
