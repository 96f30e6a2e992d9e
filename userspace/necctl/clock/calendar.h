/* SPDX-License-Identifier: GPL-2.0 */
/* Weekdays, dates and times of day, as users write them. No I/O. */
#ifndef NECCTL_CALENDAR_H
#define NECCTL_CALENDAR_H

#include "base/text.h"

#define WEEK	  7
#define EVERY_DAY 0x7f

/* The years that a display can count. */
#define FIRST_YEAR 2000
#define LAST_YEAR  2099

/* @year is the number on the line, from FIRST_YEAR. Any of the three may be DATE_ANY. */
struct date {
	int year;
	int month;
	int day;
};

#define DATE_ANY (-1)

/* A day such as the second Sunday of March. @week is 1 to 4, or 5 for the last. */
struct nth_day {
	int week;
	int weekday;
	int month;
};

/* As "mon". Weekdays count from 0 for Monday. */
const char *calendar_day(int weekday);

/* Parses "mon", "fri-mon", "weekdays", "weekend" or "none". Returns a mask of weekdays, or -1. */
int calendar_parse_days(const char *word);

/* As "mon-wed,sat"; empty for no day. */
const char *calendar_format_days(unsigned int mask);

/* Parses "7:30" or "07:30". Returns the minutes since midnight, or -1. */
int calendar_parse_time(const char *word);

/* Parses "2026-12-24", or "12-24" for any year. A '*' stands for any too. False if it is no date. */
bool calendar_parse_date(const char *word, struct date *date);

const char *calendar_format_date(const struct date *date);

/* Parses "2nd-sun-mar" or "last-mon-may". */
bool calendar_parse_nth(const char *word, struct nth_day *nth);

/* Returns an empty text if a field is out of range. */
const char *calendar_format_nth(const struct nth_day *nth);

#endif
