// SPDX-License-Identifier: GPL-2.0
#include "profile/hours.h"

#include "clock/calendar.h"

#define DAY_MINUTES (24 * 60)
#define EXAMPLE	    "07:30-22:00 mon-fri, 09:00-01:00 sat,sun"

/* Parses "07:30-22:00". */
static int parse_times(const char *word, struct span *span, const char **why)
{
	char *second = text_format("%s", word);
	int start = calendar_parse_time(strsep(&second, "-")), end = -1;

	if (second)
		end = strcmp(second, "24:00") ? calendar_parse_time(second) : DAY_MINUTES;
	if (start < 0 || end < 0)
		return text_reject(why, "'%.60s' is no span of time; write as in '" EXAMPLE "'",
				   word);
	if (start == end)
		return text_reject(why, "%s ends as it starts; for the whole day write 00:00-24:00",
				   word);
	*span = (struct span){ start, end < start ? end + DAY_MINUTES : end };
	return 0;
}

static int add_days(const char *word, struct span *span, const char **why)
{
	int days = text_match(word, "daily") ? EVERY_DAY : calendar_parse_days(word);

	if (days <= 0)
		return text_reject(why, "'%.60s' names no days; write as in '" EXAMPLE "'", word);
	span->days |= days;
	return 0;
}

/* Parses what stands between two commas: a span with or without days, or more days for the last. */
static int parse_item(char *item, struct hours *hours, const char **why)
{
	struct span *last = hours->count ? &hours->spans[hours->count - 1] : NULL;

	if (last && last->days && !isdigit((u8)*item))
		return add_days(item, last, why);
	if (hours->count == HOURS_SPANS_MAX)
		return text_reject(why, "there may be %d spans of time at most", HOURS_SPANS_MAX);
	last = &hours->spans[hours->count++];
	if (parse_times(strsep(&item, " "), last, why))
		return -EINVAL;
	return item ? add_days(text_trim(item), last, why) : 0;
}

int hours_parse(const char *text, struct hours *hours, const char **why)
{
	char *rest = text_strip_list_spaces(text);

	*hours = (struct hours){};
	if (text_match(text, "none"))
		return 0;
	while (rest) {
		if (parse_item(text_trim(strsep(&rest, ",")), hours, why))
			return -EINVAL;
	}
	for (unsigned int i = 0; i < hours->count; i++)
		hours->spans[i].days = hours->spans[i].days ?: EVERY_DAY;
	return 0;
}

const char *hours_format(const struct hours *hours)
{
	const char *text = "";
	u8 common_days = EVERY_DAY;

	for (unsigned int i = 0; i < hours->count; i++)
		common_days &= hours->spans[i].days;
	for (unsigned int i = 0; i < hours->count; i++) {
		const struct span *span = &hours->spans[i];
		int end = span->end > DAY_MINUTES ? span->end - DAY_MINUTES : span->end;

		text_join(&text, ", ", "%02d:%02d-%02d:%02d", span->start / 60, span->start % 60,
			  end / 60, end % 60);
		/* A bare span would seem to share the days of the next. */
		if (common_days != EVERY_DAY)
			text_add(&text, " %s",
				 span->days == EVERY_DAY ? "daily" :
							   calendar_format_days(span->days));
	}
	return *text ? text : "none";
}

static bool span_contains(const struct span *span, int weekday, int minute)
{
	return span->days & BIT(weekday % WEEK) && minute >= span->start && minute < span->end;
}

bool hours_contain(const struct hours *hours, const struct tm *local)
{
	int today = local->tm_wday + WEEK - 1, minute = local->tm_hour * 60 + local->tm_min;

	for (unsigned int i = 0; i < hours->count; i++) {
		if (span_contains(&hours->spans[i], today, minute) ||
		    span_contains(&hours->spans[i], today - 1, minute + DAY_MINUTES))
			return true;
	}
	return false;
}
