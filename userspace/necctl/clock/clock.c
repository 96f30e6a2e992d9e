// SPDX-License-Identifier: GPL-2.0
#include "clock/clock.h"

#define TM_EPOCH     1900
#define FIRST_YEAR   2000
#define RELEASE_YEAR 2026
#define LAST_YEAR    2099
#define WEEK_SECONDS (7L * 24 * 60 * 60)
#define YEAR_WEEKS   53

enum {
	YEAR,
	MONTH,
	DAY,
	WEEKDAY,
	HOUR,
	MINUTE,
	SUMMER,
	FIELDS
};

/* Parses a number and the character after it, which must be in @ends. Returns -1 on failure. */
static int parse_field(const char **at, u32 max, const char *ends)
{
	int number = (int)text_parse_uint(at, max);

	if (number < 0 || !**at || !strchr(ends, **at))
		return -1;
	++*at;
	return number;
}

int clock_parse_time(const char **string)
{
	int hour = parse_field(string, 23, ":"), minute;
	const char *digits = *string;

	minute = (int)text_parse_uint(string, 59);
	return hour < 0 || minute < 0 || *string - digits != 2 ? -1 : hour * 60 + minute;
}

/* In Ireland and Morocco, tm_isdst marks the part of the year in which the clocks are put back. */
static bool is_summer(time_t seconds, const struct tm *local)
{
	for (int step = 2; step <= 2 * YEAR_WEEKS; step++) {
		time_t then = seconds + step / 2 * (step % 2 ? -WEEK_SECONDS : WEEK_SECONDS);
		struct tm other;

		if (localtime_r(&then, &other) && !other.tm_isdst != !local->tm_isdst)
			return local->tm_gmtoff > other.tm_gmtoff;
	}
	return local->tm_isdst > 0;
}

bool clock_local(time_t seconds, struct tm *time)
{
	if (!localtime_r(&seconds, time))
		return false;
	time->tm_isdst = is_summer(seconds, time);
	return true;
}

bool clock_has_summer_flag(const char *model)
{
	static const char *const without[] = { "M431", "M491",	"M551",	 "M651",  "M751", "M861",
					       "M981", "ME431", "ME501", "ME551", "ME651" };

	for (size_t i = 0; i < ARRAY_SIZE(without); i++) {
		const char *rest = text_after(model, without[i]);

		if (rest && !isdigit((u8)*rest))
			return false;
	}
	return true;
}

int clock_parse(const char *word, struct tm *time, struct text *why)
{
	const char *at = word;
	int year = parse_field(&at, 9999, "-");
	int month = parse_field(&at, 12, "-");
	int day = parse_field(&at, 31, " T");
	int minutes = clock_parse_time(&at);
	struct tm local;

	/* Seconds are accepted and dropped, because a display has none. */
	if (*at == ':') {
		at++;
		minutes = text_parse_uint(&at, 59) < 0 ? -1 : minutes;
	}
	if (year < 0 || month < 1 || day < 1 || minutes < 0 || *at)
		return text_reject(why, "'%.60s' is no time such as 2026-03-01 09:30", word);
	if (year < FIRST_YEAR || year > LAST_YEAR)
		return text_reject(why, "a display counts years from %d to %d", FIRST_YEAR,
				   LAST_YEAR);
	*time = (struct tm){ .tm_year = year - TM_EPOCH, .tm_mon = month - 1, .tm_mday = day };
	time->tm_min = minutes;
	timegm(time);
	if (time->tm_mday != day)
		return text_reject(why, "%d-%02d has no day %d", year, month, day);

	/* mktime() works on a copy, because it would move a time that summer time skips. */
	local = *time;
	local.tm_isdst = -1;
	time->tm_isdst = clock_local(mktime(&local), &local) && local.tm_isdst;
	return 0;
}

bool clock_encode(const struct tm *time, struct necmon_msg *msg)
{
	const int year = time->tm_year + TM_EPOCH;
	const int fields[FIELDS] = {
		[YEAR] = year - FIRST_YEAR,    [MONTH] = time->tm_mon + 1, [DAY] = time->tm_mday,
		[WEEKDAY] = time->tm_wday,     [HOUR] = time->tm_hour,	   [MINUTE] = time->tm_min,
		[SUMMER] = time->tm_isdst > 0,
	};

	necmon_msg_command(msg, 0, NECMON_WIRE_CLOCK_WRITE);
	for (int i = 0; i < FIELDS; i++)
		necmon_msg_append(msg, 2, fields[i]);
	return year >= FIRST_YEAR && year <= LAST_YEAR;
}

bool clock_decode(const struct necmon_msg *msg, unsigned int offset, struct tm *time)
{
	int fields[FIELDS];

	for (int i = 0; i < FIELDS; i++) {
		fields[i] = necmon_msg_field(msg, offset + 2 * i, 2);
		if (fields[i] < 0)
			return false;
	}
	*time = (struct tm){
		.tm_year = fields[YEAR] + FIRST_YEAR - TM_EPOCH,
		.tm_mon = fields[MONTH] - 1,
		.tm_mday = fields[DAY],
		.tm_wday = fields[WEEKDAY],
		.tm_hour = fields[HOUR],
		.tm_min = fields[MINUTE],
		.tm_isdst = fields[SUMMER],
	};
	return true;
}

static bool is_same_minute(const struct tm *a, const struct tm *b)
{
	return !strcmp(clock_format(a).s, clock_format(b).s);
}

/*
 * Whoever sets a display by hand sets it to the time on the wall, and may leave its summer flag off.
 * So the flag decides only within the hour that comes twice.
 */
time_t clock_to_seconds(const struct tm *time)
{
	struct tm valid = *time, local;

	timegm(&valid);
	if (!is_same_minute(&valid, time) || time->tm_year + TM_EPOCH < RELEASE_YEAR ||
	    time->tm_year + TM_EPOCH > LAST_YEAR)
		return -1;
	for (int is_dst = 0; is_dst <= 1; is_dst++) {
		time_t seconds;

		local = *time;
		local.tm_isdst = is_dst;
		seconds = mktime(&local);
		if (clock_local(seconds, &local) && is_same_minute(&local, time) &&
		    !local.tm_isdst == !time->tm_isdst)
			return seconds;
	}
	local = *time;
	local.tm_isdst = -1;
	return mktime(&local);
}

struct text clock_format(const struct tm *time)
{
	return text_format("%04d-%02d-%02d %02d:%02d", time->tm_year + TM_EPOCH, time->tm_mon + 1,
			   time->tm_mday, time->tm_hour, time->tm_min);
}
