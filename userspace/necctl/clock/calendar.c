// SPDX-License-Identifier: GPL-2.0
#include "clock/calendar.h"

static const char *const days[WEEK] = { "monday", "tuesday",  "wednesday", "thursday",
					"friday", "saturday", "sunday" };
static const char *const months[] = { "january",   "february", "march",	   "april",
				      "may",	   "june",     "july",	   "august",
				      "september", "october",  "november", "december" };
static const struct necmon_name weeks[] = {
	{ "1st", 1 },	{ "2nd", 2 },	 { "3rd", 3 },	 { "4th", 4 },	  { "last", 5 },
	{ "first", 1 }, { "second", 2 }, { "third", 3 }, { "fourth", 4 }, {}
};

/* Returns the index of the name of which @word has at least the first three letters, or -1. */
static int find_start(const char *const *names, int count, const char *word)
{
	for (int i = 0; word && strlen(word) >= 3 && i < count; i++) {
		if (text_after(names[i], word))
			return i;
	}
	return -1;
}

static int find_day(const char *word)
{
	return find_start(days, WEEK, word);
}

const char *calendar_day(int weekday)
{
	return text_format("%.3s", days[weekday]);
}

/* Returns the days of "mon" or "fri-mon", or -1. */
static int parse_span(char *span)
{
	int day = find_day(text_trim(strsep(&span, "-"))), mask = 0;
	int last = span ? find_day(text_trim(span)) : day;

	if (day < 0 || last < 0)
		return -1;
	for (; day != last; day = (day + 1) % WEEK)
		mask |= 1 << day;
	return mask | 1 << last;
}

int calendar_parse_days(const char *word)
{
	static const struct necmon_name sets[] = {
		{ "weekdays", 0x1f }, { "weekend", 0x60 }, { "weekends", 0x60 }, { "none", 0 }, {}
	};
	int mask = text_lookup(sets, word);

	return mask < 0 ? parse_span(text_format("%s", word)) : mask;
}

const char *calendar_format_days(unsigned int mask)
{
	const char *text = "";

	for (int day = 0; day < WEEK; day++) {
		int last = day;

		if (!(mask & BIT(day)))
			continue;
		while (mask & EVERY_DAY & BIT(last + 1))
			last++;
		text_join(&text, ",", "%s", calendar_day(day));
		if (last > day + 1) {
			text_add(&text, "-%s", calendar_day(last));
			day = last;
		}
	}
	return text;
}

int calendar_parse_time(const char *word)
{
	int hour = (int)text_parse_uint(&word, 23), minute;

	if (hour < 0 || *word++ != ':' || strlen(word) != 2)
		return -1;
	minute = (int)text_parse_uint(&word, 59);
	return minute < 0 || *word ? -1 : hour * 60 + minute;
}

static bool parse_part(const char *word, int min, int max, int *number)
{
	bool is_any = word && !strcmp(word, "*");

	*number = word && !is_any ? (int)text_parse_uint(&word, max) : DATE_ANY;
	return is_any || (*number >= min && !*word);
}

static int last_day(const struct date *date)
{
	static const u8 lengths[] = { 31, 29, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31 };

	if (date->month == 2 && date->year != DATE_ANY && date->year % 4)
		return 28;
	return date->month == DATE_ANY ? 31 : lengths[date->month - 1];
}

bool calendar_parse_date(const char *word, struct date *date)
{
	char *copy = text_format("%s%s", strchr(word, '-') == strrchr(word, '-') ? "*-" : "", word);
	char *rest = copy;

	if (!parse_part(strsep(&rest, "-"), FIRST_YEAR, LAST_YEAR, &date->year) ||
	    !parse_part(strsep(&rest, "-"), 1, ARRAY_SIZE(months), &date->month))
		return false;
	if (date->year != DATE_ANY)
		date->year -= FIRST_YEAR;
	return parse_part(rest, 1, last_day(date), &date->day);
}

static const char *format_part(int number)
{
	return number == DATE_ANY ? "*" : text_format("%02d", number);
}

const char *calendar_format_date(const struct date *date)
{
	const char *text = "";

	if (date->year != DATE_ANY)
		text_add(&text, "%d-", FIRST_YEAR + date->year);
	text_add(&text, "%s-%s", format_part(date->month), format_part(date->day));
	return text;
}

bool calendar_parse_nth(const char *word, struct nth_day *nth)
{
	char *copy = text_format("%s", word);
	char *rest = copy;

	nth->week = text_lookup(weeks, strsep(&rest, "-"));
	nth->weekday = find_day(strsep(&rest, "-"));
	nth->month = find_start(months, ARRAY_SIZE(months), rest) + 1;
	return nth->week > 0 && nth->weekday >= 0 && nth->month;
}

const char *calendar_format_nth(const struct nth_day *nth)
{
	if (!text_name(weeks, nth->week) || nth->weekday < 0 || nth->weekday >= WEEK ||
	    nth->month < 1 || nth->month > (int)ARRAY_SIZE(months))
		return "";
	return text_format("%s-%.3s-%.3s", text_name(weeks, nth->week), days[nth->weekday],
			   months[nth->month - 1]);
}
