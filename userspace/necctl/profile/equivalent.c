// SPDX-License-Identifier: GPL-2.0
#include "profile/equivalent.h"

/* Each pair works in both directions. A value carries over as it is written, unless @words has it. */
static const struct pair {
	const char *names[2];
	const char *words[2][2];
} pairs[] = {
	{ .names = { "zoom", "zoom_percent" } },
	{ .names = { "zoom_h", "zoom_h_percent" } },
	{ .names = { "zoom_v", "zoom_v_percent" } },
	{ .names = { "pip_mode", "multi_picture" } },
	{ .names = { "alert_mail", "lan_alert_mail" } },
	{ .names = { "power_save_kind", "power_save_mode" } },
	{ .names = { "power_save_delay", "auto_power_save_time" } },
	{ .names = { "standby_delay", "auto_standby_time" } },
	{ { "power_save", "power_save_mode" }, { { "0", "off" }, { "1", "power_save" } } },
};

static bool convert(const struct pair *pair, int from, const char *word, struct control *other,
		    struct cell *cell)
{
	struct text why;

	*other = control_named(pair->names[!from]);
	for (size_t i = 0; i < ARRAY_SIZE(pair->words) && pair->words[i][from]; i++) {
		if (!strcmp(word, pair->words[i][from]))
			return !profile_parse_value(other, pair->words[i][!from], cell, &why);
	}
	/* A choice that has no name is shown as its number, which means nothing to the other. */
	return (control_is_number(other) || !isdigit((u8)*word)) &&
	       !profile_parse_value(other, word, cell, &why);
}

bool equivalent_next(const struct setting *setting, const struct cell *cell, size_t *cursor,
		     struct control *other, struct cell *converted)
{
	while (*cursor < 2 * ARRAY_SIZE(pairs)) {
		const struct pair *pair = &pairs[*cursor / 2];
		int from = (int)((*cursor)++ % 2);

		*converted = (struct cell){ .line = cell->line };
		if (!strcmp(setting->control.name, pair->names[from]) &&
		    convert(pair, from, profile_format(setting, cell).s, other, converted))
			return true;
	}
	return false;
}
