// SPDX-License-Identifier: GPL-2.0
#include "clock/calendar.h"
#include "schedule/holiday.h"
#include "schedule/schedule.h"

#define HAS_END	   BIT(0)
#define BY_DATE	   BIT(1)
#define BY_WEEKDAY BIT(2)

/* The bytes on the line, where 0 is "not given". A write ends with the last one that it uses. */
enum {
	TYPE,
	YEAR,
	MONTH,
	DAY,
	NTH_WEEK,
	WEEKDAY,
	END_MONTH,
	END_DAY,
};

const struct payload holiday_none = { MONTH + 1, {} };

/* A year of 0 on the line is every year, so 2000 cannot be said. */
static bool parse_day(const char *word, struct date *date)
{
	return calendar_parse_date(word, date) && date->year && date->month != DATE_ANY &&
	       date->day != DATE_ANY;
}

/* Returns the number of dates in "DATE" or "DATE..DATE", or 0. */
static int parse_span(const char *word, struct date *first, struct date *last)
{
	struct text copy = text_format("%s", word);
	char *dots = strstr(copy.s, "..");

	if (dots)
		*dots = '\0';
	if (!parse_day(text_trim(copy.s), first))
		return 0;
	*last = *first;
	return !dots ? 1 : parse_day(text_trim(dots + 2), last) ? 2 : 0;
}

static bool is_earlier_in_year(const struct date *a, const struct date *b)
{
	return a->month < b->month || (a->month == b->month && a->day < b->day);
}

int holiday_split(const char *word, struct text parts[2])
{
	struct date first, last;

	parts[0] = text_format("%s", word);
	if (parse_span(word, &first, &last) != 2)
		return 1;
	if (last.year == DATE_ANY ? !is_earlier_in_year(&last, &first) :
				    first.year == DATE_ANY || last.year != first.year + 1)
		return 1;
	last.year = first.year == DATE_ANY ? DATE_ANY : first.year + 1;
	parts[0] = text_format("%s..12-31", calendar_format_date(&first).s);
	parts[1] = text_format("%s..%s", calendar_format_date(&(struct date){ last.year, 1, 1 }).s,
			       calendar_format_date(&last).s);
	return 2;
}

bool holiday_parse(const char *word, struct payload *holiday, struct text *why)
{
	struct date first, last;
	struct nth_day nth;

	if (text_match(word, "none")) {
		*holiday = holiday_none;
		return true;
	}
	if (calendar_parse_nth(word, &nth)) {
		*holiday = (struct payload){
			WEEKDAY + 1, { BY_WEEKDAY, 0, nth.month, 0, nth.week, nth.weekday + 1 }
		};
		return true;
	}
	if (!parse_span(word, &first, &last))
		return false;
	if ((last.year != DATE_ANY && last.year != first.year) ||
	    is_earlier_in_year(&last, &first)) {
		*why = text_format("a span ends after it begins, and in the same year");
		return false;
	}
	*holiday = (struct payload){ DAY + 1,
				     { BY_DATE, MAX(first.year, 0), first.month, first.day } };
	if (is_earlier_in_year(&first, &last)) {
		holiday->len = HOLIDAY_SIZE;
		holiday->bytes[TYPE] |= HAS_END;
		holiday->bytes[END_MONTH] = last.month;
		holiday->bytes[END_DAY] = last.day;
	}
	return true;
}

struct text holiday_format(const struct payload *holiday)
{
	const u8 *bytes = holiday->bytes;
	struct date first = { bytes[YEAR] ?: DATE_ANY, bytes[MONTH], bytes[DAY] };
	struct date last = { first.year, bytes[END_MONTH], bytes[END_DAY] };
	struct text text = calendar_format_date(&first);

	if (!(bytes[TYPE] & (BY_DATE | BY_WEEKDAY)) || !bytes[MONTH])
		return text_format("none");
	if (!(bytes[TYPE] & BY_DATE))
		text = calendar_format_nth(
			&(struct nth_day){ bytes[NTH_WEEK], bytes[WEEKDAY] - 1, bytes[MONTH] });
	if (*text.s && bytes[TYPE] & HAS_END &&
	    (last.month != first.month || last.day != first.day))
		text_add(&text, "..%s", calendar_format_date(&last).s);
	return text;
}

bool weekend_parse(const char *word, struct payload *weekend, struct text *why)
{
	struct text list = text_strip_list_spaces(word), ignored;
	struct schedule schedule;

	(void)why;
	for (char *space; (space = strchr(list.s, ' '));)
		*space = ',';
	if (schedule_parse_field(&schedule, SCHEDULE_DAYS, list.s, &ignored) || !schedule.repeat)
		return false;
	payload_add(weekend, schedule.days);
	return true;
}

struct text weekend_format(const struct payload *weekend)
{
	struct text text = {};

	for (int day = 0; day < WEEK; day++) {
		if (weekend->bytes[0] & BIT(day))
			text_join(&text, ",", "%s", calendar_day(day).s);
	}
	return *text.s ? text : text_format("none");
}
