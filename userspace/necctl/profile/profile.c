// SPDX-License-Identifier: GPL-2.0
#include <stdlib.h>

#include "controls/command.h"
#include "controls/value.h"
#include "profile/profile.h"

/* Far more than the catalog has, so only a file full of bare opcodes reaches it. */
#define SETTINGS_MAX 1536

/* Of sensors or ports; more than any model has. */
#define SELECTIONS_MAX 8

/*
 * These decide which other settings exist, or which copy of them is in use, so they are restored
 * first. The other parameters follow by opcode, which puts a wall's size before the position in it.
 * Then come the settings that are commands, the programs, and last the events.
 */
static const u16 first_opcodes[] = {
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

static u32 sort_key(const struct control *control, unsigned int program)
{
	const u32 later = ARRAY_SIZE(first_opcodes);

	if (program)
		return (later + U16_MAX + NECMON_WIRE_COUNT) << 8 | program;
	if (control->row->form == FORM_EVENT)
		return (later + U16_MAX + NECMON_WIRE_COUNT + 1) << 8 | control->selection;
	if (control->spec.write)
		return (later + U16_MAX + control->spec.write) << 8 | control->selection;
	for (u32 i = 0; i < later; i++) {
		if (first_opcodes[i] == control->spec.opcode)
			return i << 8;
	}
	return (later + control->spec.opcode) << 8 | control->selection;
}

bool profile_is_mode(const struct setting *setting)
{
	return sort_key(&setting->control, setting->program) >> 8 < ARRAY_SIZE(first_opcodes);
}

/* Returns where the setting with @key is, or would be inserted. */
static size_t place_of(const struct profile *profile, u32 key)
{
	size_t at = 0;

	while (at < profile->count &&
	       sort_key(&profile->settings[at].control, profile->settings[at].program) < key)
		at++;
	return at;
}

/* Returns NULL unless the setting there has @key. */
static struct setting *setting_at(const struct profile *profile, size_t at, u32 key)
{
	struct setting *setting = at < profile->count ? &profile->settings[at] : NULL;

	return setting && sort_key(&setting->control, setting->program) == key ? setting : NULL;
}

struct setting *profile_find(const struct profile *profile, const struct control *control,
			     unsigned int program)
{
	u32 key = sort_key(control, program);

	return setting_at(profile, place_of(profile, key), key);
}

struct setting *profile_setting(struct profile *profile, const struct control *control,
				unsigned int program)
{
	u32 key = sort_key(control, program);
	size_t at = place_of(profile, key);
	struct setting *settings = profile->settings, *setting = setting_at(profile, at, key);

	if (setting)
		return setting;
	if (profile->count == SETTINGS_MAX)
		return NULL;
	settings = reallocarray(settings, profile->count + 1, sizeof(*settings));
	if (!settings)
		return NULL;
	profile->settings = settings;
	setting = &settings[at];
	memmove(setting + 1, setting, (profile->count++ - at) * sizeof(*setting));
	*setting = (struct setting){ .program = program };
	if (program)
		snprintf(setting->control.name, sizeof(setting->control.name), "schedule%u",
			 program);
	else
		setting->control = *control;
	return setting;
}

u16 profile_selector(const struct control *control)
{
	struct necmon_msg msg;
	int selector;

	necmon_msg_get(&msg, NECMON_ADDR_ALL, control->spec.opcode);
	selector = necmon_selector_needed_by(&msg);
	return selector < 0 ? 0 : necmon_selector_opcode(selector);
}

bool profile_add_each(struct profile *profile, const struct control *whole)
{
	u16 traits = whole->row->traits;
	bool has_room = traits & ENTRIES || profile_setting(profile, whole, 0);

	for (unsigned int i = 1; traits & (ENTRIES | BY_INPUT) && i <= UINT8_MAX && has_room; i++) {
		struct control one = control_select(whole, i);

		if (traits & ENTRIES ? i <= whole->row->slots : !!text_name(necmon_input_names, i))
			has_room = profile_setting(profile, &one, 0);
	}
	for (unsigned int i = 1; profile_selector(whole) && i <= SELECTIONS_MAX && has_room; i++) {
		struct control one = control_select(whole, i);

		has_room = profile_setting(profile, &one, 0);
	}
	return has_room;
}

const struct cell *profile_cell(const struct setting *setting, unsigned int id)
{
	const struct cell *cell = &setting->cells[setting->cells[id].line ? id : PROFILE_ALL];

	return cell->line && !cell->dropped ? cell : NULL;
}

struct text profile_format(const struct setting *setting, const struct cell *cell)
{
	if (setting->program)
		return schedule_format(&cell->schedule);
	return setting->control.row->form ? command_format(&setting->control, &cell->payload) :
					    value_format(&setting->control, cell->value);
}

int profile_parse_value(const struct control *control, const char *word, struct cell *cell,
			struct text *why)
{
	return control->row->form ? command_parse(control, word, &cell->payload, why) :
				    value_parse(control, word, &cell->value, why);
}

unsigned int profile_event(const struct setting *setting)
{
	return !setting->program && setting->control.row->form == FORM_EVENT ?
		       setting->control.selection :
		       0;
}

bool profile_is_empty_entry(const struct setting *setting, const struct cell *cell)
{
	return (setting->program || setting->control.row->traits & ENTRIES) &&
	       !strcmp(profile_format(setting, cell).s, "none");
}

bool profile_has_section(const struct profile *profile, unsigned int id)
{
	for (size_t i = 0; i < profile->count; i++) {
		if (profile->settings[i].cells[id].line)
			return true;
	}
	return false;
}
