// SPDX-License-Identifier: GPL-2.0
/* The controls holiday.N and weekend, and the subcommand "holiday". */
#include "schedule/holiday.h"

#include "base/fail.h"
#include "base/job.h"
#include "base/report.h"
#include "base/targets.h"
#include "clock/calendar.h"
#include "controls/io.h"
#include "subcommands.h"

#define HOLIDAYS_MAX 50

/* The bits of the type. */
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
	HOLIDAY_SIZE
};

static const struct payload holiday_none = { MONTH + 1, {} };

/* A year of 0 on the line is every year, so 2000 cannot be said. */
static bool parse_day(const char *word, struct date *date)
{
	return calendar_parse_date(word, date) && date->year && date->month != DATE_ANY &&
	       date->day != DATE_ANY;
}

/* Returns the number of dates in "DATE" or "DATE..DATE", or 0. */
static int parse_span(const char *word, struct date *first, struct date *last)
{
	char *copy = text_format("%s", word);
	char *dots = strstr(copy, "..");

	if (dots)
		*dots = '\0';
	if (!parse_day(text_trim(copy), first))
		return 0;
	*last = *first;
	return !dots ? 1 : parse_day(text_trim(dots + 2), last) ? 2 : 0;
}

static bool is_earlier_in_year(const struct date *a, const struct date *b)
{
	return a->month < b->month || (a->month == b->month && a->day < b->day);
}

int holiday_split(const char *word, const char *parts[2])
{
	struct date first, last;

	parts[0] = word;
	if (parse_span(word, &first, &last) != 2)
		return 1;
	if (last.year == DATE_ANY ? !is_earlier_in_year(&last, &first) :
				    first.year == DATE_ANY || last.year != first.year + 1)
		return 1;
	last.year = first.year == DATE_ANY ? DATE_ANY : first.year + 1;
	parts[0] = text_format("%s..12-31", calendar_format_date(&first));
	parts[1] = text_format("%s..%s", calendar_format_date(&(struct date){ last.year, 1, 1 }),
			       calendar_format_date(&last));
	return 2;
}

/* Parses "2026-12-25", "12-24..12-31", "last-mon-may" or "none". */
static bool holiday_parse(const char *word, struct payload *holiday, const char **why)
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
		*why = "a span ends after it begins, and in the same year";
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

static const char *holiday_format(const struct payload *holiday)
{
	const u8 *bytes = holiday->bytes;
	struct date first = { bytes[YEAR] ?: DATE_ANY, bytes[MONTH], bytes[DAY] };
	struct date last = { first.year, bytes[END_MONTH], bytes[END_DAY] };
	const char *text = calendar_format_date(&first);

	if (!(bytes[TYPE] & (BY_DATE | BY_WEEKDAY)) || !bytes[MONTH])
		return "none";
	if (!(bytes[TYPE] & BY_DATE))
		text = calendar_format_nth(
			&(struct nth_day){ bytes[NTH_WEEK], bytes[WEEKDAY] - 1, bytes[MONTH] });
	if (*text && bytes[TYPE] & HAS_END && (last.month != first.month || last.day != first.day))
		text_add(&text, "..%s", calendar_format_date(&last));
	return text;
}

static bool weekend_parse(const char *word, struct payload *weekend, const char **why)
{
	char *rest = text_strip_list_spaces(word);
	int days = 0;

	(void)why;
	for (const char *item; days >= 0 && (item = strsep(&rest, ", "));)
		days |= text_match(item, "daily") ? EVERY_DAY : calendar_parse_days(item);
	payload_add(weekend, days);
	return days >= 0;
}

static const char *weekend_format(const struct payload *weekend)
{
	const char *text = "";

	for (int day = 0; day < WEEK; day++) {
		if (weekend->bytes[0] & BIT(day))
			text_join(&text, ",", "%s", calendar_day(day));
	}
	return *text ? text : "none";
}

static const struct command_form form_holiday = {
	.size = HOLIDAY_SIZE,
	.parse = holiday_parse,
	.format = holiday_format,
	.takes =
		"a date as 2026-12-25 or 12-25, a span as 12-24..12-31, a day as last-mon-may or 4th-thu-nov, or none",
};

static const struct command_form form_weekend = {
	.size = 1,
	.parse = weekend_parse,
	.format = weekend_format,
	.takes = "days as fri,sat; or none",
};

/* clang-format off */
const struct catalog_row holiday_catalog[] = {
	{ "holiday", .evidence = LATER,
	  .read = NECMON_WIRE_HOLIDAY_READ, .write = NECMON_WIRE_HOLIDAY_WRITE,
	  .form = &form_holiday, .slots = HOLIDAYS_MAX, .traits = ENTRIES | MAYBE_STATUS,
	  .note = "'necctl holiday' shows them all" },
	{ "weekend", .evidence = LATER,
	  .read = NECMON_WIRE_WEEKEND_READ, .write = NECMON_WIRE_WEEKEND_WRITE,
	  .form = &form_weekend, .traits = MAYBE_STATUS },
	{}
};

/* clang-format on */

/* The holidays on the command line: each by its @numbers entry, or if that is 0 by its value. */
struct job {
	unsigned int count;
	unsigned int numbers[HOLIDAYS_MAX];
	struct payload values[HOLIDAYS_MAX];
};

/* By entry, from 1. The length of one that has not been read is 0. */
struct table {
	struct payload entries[HOLIDAYS_MAX + 1];
};

static bool is_same(const struct payload *a, const struct payload *b)
{
	return !strcmp(holiday_format(a), holiday_format(b));
}

/* Returns the first entry that holds @holiday, among those that have been read; or 0. */
static unsigned int find(const struct table *table, const struct payload *holiday)
{
	for (unsigned int entry = 1; entry <= HOLIDAYS_MAX; entry++) {
		if (table->entries[entry].len && is_same(&table->entries[entry], holiday))
			return entry;
	}
	return 0;
}

static int read_entry(const struct monitor *monitor, struct table *table, unsigned int entry)
{
	struct control control = control_entry("holiday", entry);
	int err;

	if (table->entries[entry].len)
		return 0;
	err = command_read(monitor, &control, NECMON_F_FRESH, &table->entries[entry]);
	if (err == -EOPNOTSUPP && entry == 1)
		return fail_on(monitor, err, "holiday: this display has no holidays");
	return fail_if(monitor, err, entry > 1 ? control.name : "holiday");
}

/* Entries may have gaps between them, so all are read. */
static int read_table(const struct monitor *monitor, struct table *table)
{
	int err = 0;

	for (unsigned int entry = 1; entry <= HOLIDAYS_MAX && !err; entry++) {
		job_expect(HOLIDAYS_MAX - entry + 1, "holidays");
		err = read_entry(monitor, table, entry);
	}
	return err;
}

static int write_entry(const struct monitor *monitor, unsigned int entry,
		       const struct payload *holiday)
{
	struct control control = control_entry("holiday", entry);

	return command_write(monitor, &control, holiday);
}

static int list_holidays(const struct monitor *monitor, const void *context)
{
	struct table table = {};
	int err = read_table(monitor, &table);
	bool any = false;

	(void)context;
	if (err)
		return err;
	for (unsigned int entry = 1; entry <= HOLIDAYS_MAX; entry++) {
		if (is_same(&table.entries[entry], &holiday_none))
			continue;
		report_entry(monitor, "holiday", entry, holiday_format(&table.entries[entry]));
		any = true;
	}
	if (report_is_json())
		report_append(report_monitor(monitor), "holidays", NULL);
	else if (!any)
		report_string(report_monitor(monitor), "holidays", "none");
	return 0;
}

/*
 * Returns the first entry that holds @holiday or is empty, or a reported failure. Reading on to rule
 * out a copy behind a gap would take half a minute, and a second copy does no harm.
 */
static int find_place(const struct monitor *monitor, struct table *table,
		      const struct payload *holiday)
{
	for (unsigned int entry = 1; entry <= HOLIDAYS_MAX; entry++) {
		int err = read_entry(monitor, table, entry);

		if (err || find(table, holiday) == entry || find(table, &holiday_none) == entry)
			return err ?: (int)entry;
	}
	return fail_on(monitor, -ERANGE,
		       "no room for %s among its %d holidays, so none is added; remove some first",
		       holiday_format(holiday), HOLIDAYS_MAX);
}

static int add_holidays(const struct monitor *monitor, const void *context)
{
	const struct job *job = context;
	int entries[HOLIDAYS_MAX], err = 0;
	bool is_new[HOLIDAYS_MAX];
	struct table table = {};

	job_expect((size_t)job->count * 3, "holidays");
	for (unsigned int i = 0; i < job->count; i++) {
		entries[i] = find_place(monitor, &table, &job->values[i]);
		if (entries[i] < 0)
			return entries[i];
		is_new[i] = !find(&table, &job->values[i]);
		table.entries[entries[i]] = job->values[i];
	}
	for (unsigned int i = 0; i < job->count && !err; i++) {
		err = is_new[i] ? write_entry(monitor, entries[i], &job->values[i]) : 0;
		if (!err)
			report_entry(monitor, "holiday", entries[i],
				     holiday_format(&job->values[i]));
	}
	return err;
}

static int remove_entry(const struct monitor *monitor, struct table *table, unsigned int entry)
{
	struct payload *holiday = &table->entries[entry];
	int err = write_entry(monitor, entry, &holiday_none);

	if (err)
		return err;
	report_note("%s: holiday.%u was: %s", monitor_name(monitor), entry,
		    holiday_format(holiday));
	report_entry(monitor, "holiday", entry, "none");
	*holiday = holiday_none;
	return 0;
}

/* What is not there is no failure, so that the command can be repeated on a wall. */
static int remove_number(const struct monitor *monitor, struct table *table, unsigned int entry)
{
	int err = read_entry(monitor, table, entry);

	if (err || !is_same(&table->entries[entry], &holiday_none))
		return err ?: remove_entry(monitor, table, entry);
	report_note("%s has no holiday %u", monitor_name(monitor), entry);
	return 0;
}

static int remove_date(const struct monitor *monitor, struct table *table,
		       const struct payload *holiday)
{
	int err = read_table(monitor, table);

	if (!err && !find(table, holiday))
		report_note("%s has no holiday %s", monitor_name(monitor), holiday_format(holiday));
	while (!err && find(table, holiday))
		err = remove_entry(monitor, table, find(table, holiday));
	return err;
}

static int remove_holidays(const struct monitor *monitor, const void *context)
{
	const struct job *job = context;
	struct table table = {};
	int err = 0;

	for (unsigned int i = 0; i < job->count && !err; i++)
		err = job->numbers[i] ? remove_number(monitor, &table, job->numbers[i]) :
					remove_date(monitor, &table, &job->values[i]);
	return err;
}

static int parse_argument(struct job *job, const char *word, bool may_be_number)
{
	struct control control = control_entry("holiday", 1);
	const char *parts[2], *why;
	int count = holiday_split(word, parts);
	u32 number;

	if (job->count + count > HOLIDAYS_MAX)
		return fail_usage("a display holds %d holidays", HOLIDAYS_MAX);
	if (may_be_number && !necmon_number_parse(word, &number)) {
		job->numbers[job->count++] = number;
		return number >= 1 && number <= HOLIDAYS_MAX ?
			       0 :
			       fail_usage("holidays count from 1 to %d", HOLIDAYS_MAX);
	}
	strcpy(control.name, "holiday");
	for (int i = 0; i < count; i++) {
		if (command_parse(&control, parts[i], &job->values[job->count], &why))
			return fail_usage("%s", why);
		if (is_same(&job->values[job->count++], &holiday_none))
			return fail_usage(
				"none is no holiday; 'necctl holiday remove N' empties an entry");
	}
	return 0;
}

static int holiday(const struct args *args)
{
	struct job job = {};
	bool removes;

	if (!args->count)
		return foreach_selected(args, 0, list_holidays, NULL);
	removes = text_match(args->words[0], "remove");
	if (args->count < 2 || (!removes && !text_match(args->words[0], "add")))
		return fail_usage("usage: necctl holiday [add DATE[..DATE]|remove N]");
	for (int i = 1; i < args->count; i++) {
		if (parse_argument(&job, args->words[i], removes))
			return -EINVAL;
	}
	return foreach_selected(args, TARGETS_LOCK, removes ? remove_holidays : add_holidays, &job);
}

const struct subcommand cmd_holiday = {
	.name = "holiday",
	.usage = "[add DATE|remove N]",
	.summary = "list or change the holidays",
	.help = "List, add or remove the holidays of a later model. DATE is a day, a span\n"
		"DATE..DATE or a day such as last-mon-may; without a year it is every year.\n"
		"remove takes a DATE too, and both take several. They matter to events for every\n"
		"workday or holiday, and not to the programs of 'necctl schedule'.\n\n"
		"  necctl -m all holiday add 2026-12-24..2027-01-01 05-01\n"
		"  necctl -m all set event.15 on 07:30 every workday\n"
		"  necctl holiday remove 3",
	.options = OPTIONS(&opt_bus, &opt_monitor, &opt_verify, &opt_no_verify),
	.max = MANY,
	.layout = LAYOUT_RECORDS,
	.choices = { "add remove" },
	.run = holiday,
};
