// SPDX-License-Identifier: GPL-2.0
#include "profile/profile_write.h"
#include "profile/quotes.h"

void profile_write_head(FILE *file, const struct ids *dumped)
{
	fputs("# Settings of NEC displays, for 'necctl restore'.\n", file);
	if (dumped)
		fprintf(file, PROFILE_DUMP_START "%s; whole only if it has a line 'End of dump'.\n",
			ids_format(dumped).s);
	fprintf(file, "[profile]\nformat = %d\n", PROFILE_FORMAT);
}

static struct text format_value(const struct setting *setting, const struct cell *cell)
{
	struct text value = profile_format(setting, cell);

	return !setting->program && setting->control.row->form == FORM_INPUT_NAME ?
		       quotes_add(value.s) :
		       value;
}

void profile_write_section(FILE *file, const struct profile *profile, unsigned int id,
			   const char *comment)
{
	if (!profile_has_section(profile, id)) {
		if (comment)
			fprintf(file, "\n# Monitor %u: %s\n", id, comment);
		return;
	}
	fprintf(file, "\n[%s]\n", id == PROFILE_ALL ? "all" : text_format("monitor %u", id).s);
	if (comment)
		fprintf(file, "# %s\n", comment);
	for (size_t i = 0; i < profile->count; i++) {
		const struct setting *setting = &profile->settings[i];
		u16 opcode = setting->control.spec.opcode;

		if (setting->cells[id].unnamed)
			fprintf(file, "%02X-%02X = %u  # %s\n", opcode >> 8, opcode & 0xff,
				setting->cells[id].value, setting->control.name);
		else if (setting->cells[id].line)
			fprintf(file, "%s = %s\n", setting->control.name,
				format_value(setting, &setting->cells[id]).s);
	}
}

void profile_write(FILE *file, const struct profile *profile)
{
	bool is_failed_dump = profile->dumped.count &&
			      (profile->cut_off ||
			       memchr(profile->gaps, true, sizeof(profile->gaps)));

	profile_write_head(file, is_failed_dump ? &profile->dumped : NULL);
	for (unsigned int id = PROFILE_ALL; id <= NECMON_ID_MAX; id++)
		profile_write_section(file, profile, id,
				      profile->gaps[id] ? PROFILE_GAP ": its dump was cut short." :
							  NULL);
	if (is_failed_dump && !profile->cut_off)
		fputs("\n" PROFILE_DUMP_END "\n", file);
}
