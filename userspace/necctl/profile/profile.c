// SPDX-License-Identifier: GPL-2.0
/* Loading a profile, and looking up what it wants of a display. */
#include "profile/profile.h"

#include <stdlib.h>

#include "base/fail.h"
#include "base/file.h"
#include "base/interrupt.h"
#include "base/report.h"

/* A display's label, its ID and [all]. */
#define LEVELS 3

void profile_free(struct profile *profile)
{
	for (size_t i = 0; i < profile->count; i++)
		free(profile->parts[i].section.settings);
	free(profile->parts);
	free(profile->dumped);
}

struct profile_part *profile_find_label(const struct profile *profile, const char *label)
{
	for (size_t i = PROFILE_FIRST_LABEL; i < profile->count; i++) {
		if (!strcmp(profile->parts[i].label, label))
			return &profile->parts[i];
	}
	return NULL;
}

bool profile_has_all(const struct profile *profile)
{
	return profile->parts[PROFILE_ALL].section.count;
}

struct ids profile_ids(const struct profile *profile)
{
	struct ids ids = {};

	for (unsigned int id = 1; id <= NECMON_ID_MAX; id++) {
		if (profile->parts[id].section.count)
			ids_add(&ids, id);
	}
	return ids;
}

const char *profile_label(const struct profile *profile, size_t index)
{
	for (size_t i = PROFILE_FIRST_LABEL; i < profile->count; i++) {
		if (profile->parts[i].has_heading && !index--)
			return profile->parts[i].label;
	}
	return NULL;
}

/* Fills in the parts that apply to @monitor, each winning over those before it. Returns how many. */
static int find_parts(const struct profile *profile, const struct monitor *monitor,
		      const struct profile_part *parts[LEVELS])
{
	parts[0] = &profile->parts[PROFILE_ALL];
	parts[1] = &profile->parts[monitor->id];
	parts[2] = profile_find_label(profile, monitor->label);
	return parts[2] ? LEVELS : LEVELS - 1;
}

bool profile_covers(const struct profile *profile, const struct monitor *monitor)
{
	const struct profile_part *parts[LEVELS];

	for (int i = find_parts(profile, monitor, parts); i--;) {
		if (parts[i]->section.count)
			return true;
	}
	return false;
}

struct section profile_settings(const struct profile *profile, const struct monitor *monitor)
{
	const struct profile_part *parts[LEVELS];
	int count = find_parts(profile, monitor, parts);
	struct section wanted = {};

	for (int i = 0; i < count; i++) {
		const struct section *section = &parts[i]->section;

		for (size_t j = 0; j < section->count; j++) {
			if (!setting_is_hours(&section->settings[j]))
				section_put(&wanted, &section->settings[j]);
		}
	}
	return wanted;
}

const struct hours *profile_hours(const struct profile *profile, const struct monitor *monitor)
{
	const struct profile_part *parts[LEVELS];

	for (int i = find_parts(profile, monitor, parts); i--;) {
		const struct setting *found = section_find(&parts[i]->section, setting_of_hours());

		if (found)
			return found->hours.count ? &found->hours : NULL;
	}
	return NULL;
}

bool profile_has_gaps(const struct profile *profile)
{
	for (size_t i = 0; i < profile->count; i++) {
		if (profile->parts[i].has_gap)
			return true;
	}
	return false;
}

bool profile_has_gap_for(const struct profile *profile, const struct monitor *monitor)
{
	const struct profile_part *parts[LEVELS];

	for (int i = find_parts(profile, monitor, parts); i--;) {
		if (parts[i]->has_gap)
			return true;
	}
	return false;
}

static void report_parse_error(const void *path, unsigned int line, const char *why)
{
	fail_report(NULL, -EINVAL, "%s%s: %s", (const char *)path,
		    line ? text_format(", line %u", line) : "", why);
}

static void warn_gaps(const char *name, const struct profile *profile)
{
	struct labels labels = {};
	struct ids ids = {};
	const char *list;

	for (size_t i = PROFILE_ALL + 1; i < profile->count; i++) {
		const struct profile_part *part = &profile->parts[i];

		if (part->has_gap && part->id)
			ids_add(&ids, part->id);
		else if (part->has_gap)
			labels_add(&labels, part->label);
	}
	list = profile_format_displays(&labels, &ids);
	if (profile->cut_off)
		report_note("%s is incomplete: it was cut off before its line '" PROFILE_DUMP_END
			    "', so it lacks settings of monitor %s",
			    name, list);
	else if (profile_has_gaps(profile))
		report_note("%s is incomplete: it lacks settings of %s%s; see its " PROFILE_GAP
			    " comments, and delete them if that is as you want it",
			    name, *list ? "monitor " : "[all]", list);
}

int profile_load(const char *path, struct profile *profile)
{
	bool is_stdin = !strcmp(path, "-");
	const char *name = is_stdin ? "standard input" : path;
	const char *why;
	u8 *bytes;
	int err, size = file_load(is_stdin ? NULL : path, &bytes, &why);

	*profile = (struct profile){};
	if (interrupt_pending())
		err = -EINTR;
	else if (size < 0)
		err = fail(size == -EACCES ? size : -EINVAL, "%s", why);
	else
		err = profile_parse(bytes, size, profile, report_parse_error, name);
	free(bytes);
	warn_gaps(name, profile);
	return err;
}
