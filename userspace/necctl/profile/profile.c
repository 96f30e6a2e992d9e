// SPDX-License-Identifier: GPL-2.0
/* Loading a profile, and looking up what it wants of a display. */
#include "profile/profile.h"

#include <stdlib.h>

#include "base/fail.h"
#include "base/file.h"
#include "base/interrupt.h"
#include "base/report.h"

void profile_free(struct profile *profile)
{
	for (size_t i = 0; i < ARRAY_SIZE(profile->sections); i++)
		free(profile->sections[i].settings);
}

bool profile_has_all(const struct profile *profile)
{
	return profile->sections[PROFILE_ALL].count;
}

struct ids profile_ids(const struct profile *profile)
{
	struct ids ids = {};

	for (unsigned int id = 1; id <= NECMON_ID_MAX; id++) {
		if (profile->sections[id].count)
			ids_add(&ids, id);
	}
	return ids;
}

const char *profile_label(const struct profile *profile, size_t index)
{
	(void)profile;
	(void)index;
	return NULL;
}

bool profile_covers(const struct profile *profile, const struct monitor *monitor)
{
	return profile_has_all(profile) || profile->sections[monitor->id].count;
}

struct section profile_settings(const struct profile *profile, const struct monitor *monitor)
{
	const struct section *sections[] = { &profile->sections[PROFILE_ALL],
					     &profile->sections[monitor->id] };
	struct section wanted = {};

	for (size_t i = 0; i < ARRAY_SIZE(sections); i++) {
		for (size_t j = 0; j < sections[i]->count; j++) {
			if (!setting_is_hours(&sections[i]->settings[j]))
				section_put(&wanted, &sections[i]->settings[j]);
		}
	}
	return wanted;
}

const struct hours *profile_hours(const struct profile *profile, const struct monitor *monitor)
{
	const struct setting *setting =
		section_find(&profile->sections[monitor->id], setting_of_hours()) ?:
			section_find(&profile->sections[PROFILE_ALL], setting_of_hours());

	return setting && setting->hours.count ? &setting->hours : NULL;
}

bool profile_has_gaps(const struct profile *profile)
{
	return memchr(profile->gaps, true, sizeof(profile->gaps));
}

static void report_parse_error(const void *path, unsigned int line, const char *why)
{
	fail_report(NULL, -EINVAL, "%s%s: %s", (const char *)path,
		    line ? text_format(", line %u", line) : "", why);
}

static void warn_gaps(const char *name, const struct profile *profile)
{
	struct ids ids = {};

	for (unsigned int id = 1; id <= NECMON_ID_MAX; id++) {
		if (profile->gaps[id])
			ids_add(&ids, id);
	}
	if (profile->cut_off)
		report_note("%s is incomplete: it was cut off before its line '" PROFILE_DUMP_END
			    "', so it lacks settings of monitor %s",
			    name, ids_format(&ids));
	else if (ids.count || profile->gaps[PROFILE_ALL])
		report_note("%s is incomplete: it lacks settings of %s%s; see its " PROFILE_GAP
			    " comments, and delete them if that is as you want it",
			    name, ids.count ? "monitor " : "[all]", ids_format(&ids));
}

int profile_load(const char *path, struct profile *profile)
{
	bool is_stdin = !strcmp(path, "-");
	const char *name = is_stdin ? "standard input" : path;
	const char *why;
	u8 *bytes;
	int err, size = file_load(is_stdin ? NULL : path, &bytes, &why);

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
