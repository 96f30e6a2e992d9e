// SPDX-License-Identifier: GPL-2.0
#include "profile/setting.h"

#include <err.h>
#include <stdlib.h>

#include "base/report.h"

/*
 * These decide which other settings exist, or which copy of them is in use, so they are restored
 * first. The other parameters follow by opcode, which puts a wall's size before the position in it.
 * Then come the settings that are commands, the programs, and last the events.
 */
static const u16 modes[] = {
	0x0060, 0x1106, /* input, input_ext */
	0x1147, 0x021a, /* sve_enable, picture_mode */
	0x1050, 0x1051, /* sve_slot, sve_preset */
	0x0270, 0x02ce, /* aspect, zoom_base */
	0x026f, 0x112c, /* zoom, zoom_percent: they move both axes */
	0x0272, 0x1008, /* pip_mode, ticker_mode */
	0x104a, 0x022d, /* tile_memory, auto_brightness */
	0x10c8, 0x1075, /* room_light_mode, presence_mode */
	0x0054, 0x0014, /* color_temperature, color_preset: they move the gains */
};

enum stage {
	STAGE_MODES,
	STAGE_PARAMETERS,
	STAGE_COMMANDS,
	STAGE_PROGRAMS,
	STAGE_EVENTS,
	STAGE_HOURS,
};

static u32 order(enum stage stage, u16 number, u8 selection)
{
	return stage << 24 | number << 8 | selection;
}

static u32 order_of_control(const struct control *control)
{
	if (control->spec.read == NECMON_WIRE_EVENT_READ)
		return order(STAGE_EVENTS, 0, control->selection);
	if (control->spec.write)
		return order(STAGE_COMMANDS, control->spec.write, control->selection);
	for (size_t i = 0; i < ARRAY_SIZE(modes); i++) {
		if (modes[i] == control->spec.opcode)
			return order(STAGE_MODES, i, 0);
	}
	return order(STAGE_PARAMETERS, control->spec.opcode, control->selection);
}

struct setting setting_of_control(struct control control)
{
	return (struct setting){ .control = control, .order = order_of_control(&control) };
}

static const struct catalog_row no_row;

struct setting setting_of_program(unsigned int program)
{
	struct setting setting = { .control.row = &no_row,
				   .program = program,
				   .order = order(STAGE_PROGRAMS, program, 0) };

	snprintf(setting.control.name, sizeof(setting.control.name), "schedule%u", program);
	return setting;
}

struct setting setting_of_hours(void)
{
	return (struct setting){ .control.row = &no_row,
				 .control.name = "power_hours",
				 .order = order(STAGE_HOURS, 0, 0) };
}

bool setting_is_hours(const struct setting *setting)
{
	return setting->order == order(STAGE_HOURS, 0, 0);
}

int setting_of_name(const char *name, struct setting *setting, const char **why)
{
	const char *digits = text_after(name, "schedule");
	long long program = digits ? text_parse_uint(&digits, SCHEDULE_PROGRAMS) : 0;
	struct control control;

	if (program > 0 && !*digits) {
		*setting = setting_of_program(program);
		return 0;
	}
	if (text_match(name, "power_hours")) {
		*setting = setting_of_hours();
		return 0;
	}
	if (control_find(name, &control, why))
		return -EINVAL;
	if (control.row->traits & ZERO_DUMPED)
		control.spec.min = 0;
	*setting = setting_of_control(control);
	return 0;
}

unsigned int setting_event(const struct setting *setting)
{
	const struct control *control = &setting->control;

	return control->spec.read == NECMON_WIRE_EVENT_READ ? control->selection : 0;
}

int setting_parse(struct setting *setting, const char *word, const char **why)
{
	if (setting_is_hours(setting))
		return hours_parse(word, &setting->hours, why);
	if (setting->program)
		return schedule_parse(word, &setting->schedule, why);
	if (setting->control.row->form)
		return command_parse(&setting->control, word, &setting->payload, why);
	return value_parse(&setting->control, word, &setting->value, why);
}

const char *setting_format(const struct setting *setting)
{
	if (setting_is_hours(setting))
		return hours_format(&setting->hours);
	if (setting->program)
		return schedule_format(&setting->schedule);
	if (setting->control.row->form)
		return command_format(&setting->control, &setting->payload);
	return value_format(&setting->control, setting->value);
}

void setting_report(const struct monitor *monitor, const struct setting *setting)
{
	const char *value = setting_format(setting);

	report_put(monitor, setting->control.name,
		   setting->program ? json_object_new_string(value) :
				      value_to_json(&setting->control, value));
}

void setting_note_watchdog(const struct monitor *monitor, const struct setting *setting)
{
	report_note("%s: %s is left out, because the driver sets it for its watchdog device",
		    monitor_title(monitor), setting->control.name);
}

int setting_read_event(struct schedule_io *io, const struct setting *setting)
{
	int err = schedule_io_find_form(io);

	if (err)
		return err;
	return io->has_events ? event_io_read(&io->events, setting_event(setting)) : -EOPNOTSUPP;
}

static int compare_order(const void *a, const void *b)
{
	return (int)((const struct setting *)a)->order - (int)((const struct setting *)b)->order;
}

struct setting *section_find(const struct section *section, struct setting like)
{
	if (!section->count)
		return NULL;
	return bsearch(&like, section->settings, section->count, sizeof(like), compare_order);
}

void section_put(struct section *section, const struct setting *setting)
{
	struct setting *place = section_find(section, *setting);

	if (!place) {
		section->settings = reallocarray(section->settings, section->count + 1,
						 sizeof(*place));
		if (!section->settings)
			err(EXIT_FAILURE, NULL);
		place = &section->settings[section->count++];
		for (; place > section->settings && place[-1].order > setting->order; place--)
			place[0] = place[-1];
	}
	*place = *setting;
}

void section_remove(struct section *section, struct setting *setting)
{
	const struct setting *last = &section->settings[--section->count];

	memmove(setting, setting + 1, (last - setting) * sizeof(*setting));
}

const char *profile_why_excluded(const struct control *control)
{
	if (control_is_power(control))
		return "is no stored setting; use 'necctl power'";
	if (control->maximum || !(control->spec.flags & NECMON_CTL_WRITE))
		return "can only be read";
	if (control->row->traits & NEEDS_PIN)
		return "needs the PIN, which no profile holds; use 'necctl lock' or 'necctl set'";
	if (control_is_action(control))
		return "is an action, not a setting";
	if (control->row->traits & CUTS_LINK)
		return "can cut the link to the display; use 'necctl set --force'";
	if (control->row->traits & SELECTOR)
		return "only chooses what other controls refer to";
	return NULL;
}
