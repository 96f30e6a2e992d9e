// SPDX-License-Identifier: GPL-2.0
/* clock: read or set the clock that a display's schedule uses, or set this computer's from it. */
#include "clock/clock.h"

#include <stdlib.h>
#include <sys/timex.h>

#include "base/buses.h"
#include "base/fail.h"
#include "base/interrupt.h"
#include "base/report.h"
#include "base/request.h"
#include "base/targets.h"
#include "clock/calendar.h"
#include "subcommands.h"

#define RELEASE_YEAR   2026
#define MINUTE_SECONDS 60
#define WEEK_SECONDS   (7L * 24 * 60 * 60)
#define YEAR_WEEKS     53
#define SCAN_CHECK_MS  100

/* The kernel's error estimate starts here, and grows back to it once nobody corrects the clock. */
#define UNKNOWN_ERROR_US 16000000

/* The bytes on the line. */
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

/* As localtime_r(), but tm_isdst always means that the clocks are put forward. False on failure. */
static bool clock_local(time_t seconds, struct tm *time)
{
	if (!localtime_r(&seconds, time))
		return false;
	time->tm_isdst = is_summer(seconds, time);
	return true;
}

/*
 * As mktime() without a summer time flag. A time that summer time skips is taken as that of a clock
 * that was not yet put forward. glibc does so by itself, but musl goes back by an hour.
 */
static time_t wall_to_seconds(const struct tm *time)
{
	struct tm given = *time, local = *time;
	time_t seconds, back;

	local.tm_isdst = -1;
	seconds = mktime(&local);
	back = timegm(&given) - timegm(&local);
	return back > 0 ? seconds + back : seconds;
}

/* In the M models, the byte of the summer time flag is reserved and must be 0. */
static bool has_summer_flag(const struct monitor *monitor)
{
	return !(monitor_generation(monitor) & NECMON_GEN_M);
}

static bool has_valid_year(const struct tm *time)
{
	return time->tm_year + TM_EPOCH >= FIRST_YEAR && time->tm_year + TM_EPOCH <= LAST_YEAR;
}

int clock_parse(const char *word, struct tm *time, const char **why)
{
	struct tm given = {}, local;
	const char *at = strptime(word, "%Y-%m-%d", &given);

	at = at && (*at == ' ' || *at == 'T') ? strptime(at + 1, "%H:%M", &given) : NULL;
	/* Seconds are accepted and dropped, because a display has none. */
	if (at && *at == ':')
		at = strptime(at, ":%S", &given);
	/* strptime() takes 9:3 for 09:03, which may not be what was meant. */
	if (!at || *at || at[-2] == ':')
		return text_reject(why, "'%.60s' is no time such as 2026-03-01 09:30", word);
	if (!has_valid_year(&given))
		return text_reject(why, "a display counts years from %d to %d", FIRST_YEAR,
				   LAST_YEAR);
	*time = given;
	time->tm_sec = 0;
	timegm(time);
	if (time->tm_mday != given.tm_mday)
		return text_reject(why, "%d-%02d has no day %d", given.tm_year + TM_EPOCH,
				   given.tm_mon + 1, given.tm_mday);

	time->tm_isdst = clock_local(wall_to_seconds(time), &local) && local.tm_isdst;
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
	return has_valid_year(time);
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

int clock_read(const struct monitor *monitor, struct tm *time)
{
	struct necmon_msg reply, request = request_build(NECMON_WIRE_CLOCK_READ, 0, 0);
	int err = request_send(monitor, &request, NECMON_F_FRESH, &reply);

	return err || clock_decode(&reply, NECMON_CODE_DIGITS, time) ? err : -EBADMSG;
}

const char *clock_format(const struct tm *time)
{
	return text_format("%04d-%02d-%02d %02d:%02d", time->tm_year + TM_EPOCH, time->tm_mon + 1,
			   time->tm_mday, time->tm_hour, time->tm_min);
}

static void report_clock(const struct monitor *monitor, const struct tm *time)
{
	report_string(report_monitor(monitor), "clock", clock_format(time));
	if (report_is_json() && has_summer_flag(monitor))
		report_put(monitor, "summer_time", json_object_new_boolean(time->tm_isdst > 0));
}

static int fail_clock(const struct monitor *monitor, int err)
{
	if (err == -EOPNOTSUPP && ipc_lacks_command())
		return fail_on(monitor, err, "clock: this display has no clock");
	return fail_if(monitor, err, "clock");
}

static int ask_clock(const struct monitor *monitor, struct tm *time)
{
	int err = fail_clock(monitor, clock_read(monitor, time));

	if (!err)
		report_clock(monitor, time);
	return err;
}

static int read_clock(const struct monitor *monitor, const void *context)
{
	struct tm time;

	(void)context;
	return ask_clock(monitor, &time);
}

struct setting_time {
	struct tm wanted;
	long long since_ms;
	struct tm now;
};

/* The clock runs, and may have kept its seconds. */
static int shows_time(const struct monitor *monitor, void *context)
{
	struct setting_time *setting = context;
	int err = clock_read(monitor, &setting->now);
	struct tm wanted = setting->wanted, now = setting->now;
	time_t ahead = err ? 0 : timegm(&now) - timegm(&wanted) + setting->wanted.tm_sec;

	return err   ?:
		       ahead >= 0 && ahead <= MINUTE_SECONDS +
						      (monotonic_ms() - setting->since_ms) / 1000;
}

/* With no time given, read the clock anew for each display: a full bus takes over a minute. */
static int write_clock(const struct monitor *monitor, const void *context)
{
	const struct tm *given = context;
	struct tm wanted = given ? *given : (struct tm){};
	bool is_known = given || clock_local(time(NULL), &wanted);
	struct setting_time setting = { .wanted = wanted, .since_ms = monotonic_ms() };
	struct necmon_msg request;
	int err;

	if (!has_summer_flag(monitor))
		wanted.tm_isdst = 0;
	if (!is_known || !clock_encode(&wanted, &request))
		return fail_on(monitor, -EIO, "this computer's own clock is not set");
	err = request_confirm(monitor, request_write(monitor, &request), shows_time, &setting);
	if (err == -EIO)
		return fail_kept(monitor, "clock", clock_format(&wanted),
				 clock_format(&setting.now));
	if (!fail_clock(monitor, err))
		report_clock(monitor, &wanted);
	return err;
}

static bool is_same_minute(const struct tm *a, const struct tm *b)
{
	return !strcmp(clock_format(a), clock_format(b));
}

/*
 * Converts what a display's clock shows, taken as local time. Returns -1 if that is no valid time, or
 * one from before this program was written, as a clock shows that was never set.
 *
 * Whoever sets a display by hand sets it to the time on the wall, and may leave its summer flag off.
 * So the flag decides only within the hour that comes twice.
 */
static time_t clock_to_seconds(const struct tm *time)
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
	return wall_to_seconds(time);
}

/* Some NTP clients leave STA_UNSYNC set, to keep the kernel from writing to the hardware clock. */
static bool system_clock_is_synchronized(void)
{
	struct timex state = {};

	return adjtimex(&state) >= 0 &&
	       (!(state.status & STA_UNSYNC) || state.maxerror < UNKNOWN_ERROR_US);
}

/*
 * Sets it to the middle of the minute that begins at @minute, unless it is within that already.
 * Returns 1 if it did, 0 if not, or a negative errno.
 */
static int system_clock_set_minute(time_t minute)
{
	const struct timespec middle = { .tv_sec = minute + MINUTE_SECONDS / 2 };
	time_t now = time(NULL);

	if (now >= minute && now < minute + MINUTE_SECONDS)
		return 0;
	return clock_settime(CLOCK_REALTIME, &middle) ? -errno : 1;
}

static bool leave_system_clock(void)
{
	if (!system_clock_is_synchronized())
		return false;
	report_line("the system clock is synchronized, so it is left alone");
	return true;
}

static int copy_to_system(const struct monitor *monitor, const void *context)
{
	int changed = 0, err;
	struct tm time;
	time_t minute;

	(void)context;
	err = ask_clock(monitor, &time);
	if (err)
		return err;
	minute = clock_to_seconds(&time);
	if (minute < 0)
		return fail_on(
			monitor, -EIO,
			"its clock says %s, so it was never set; run 'necctl clock set' or 'necctl clock sync' once",
			clock_format(&time));
	/* Again, since the display may have kept us waiting for minutes. */
	if (!leave_system_clock()) {
		changed = system_clock_set_minute(minute);
		if (changed < 0)
			return fail_on(monitor, changed, "cannot set the system clock: %s",
				       changed == -EPERM ? "not allowed; use sudo" :
							   strerror(-changed));
		report_line("the system clock %s %s, as on %s",
			    changed ? "is set to" : "already says", clock_format(&time),
			    monitor_title(monitor));
	}
	report_put(monitor, "system_clock_set", json_object_new_boolean(changed));
	return 0;
}

/* Returns the ID of the display that holds this computer, or else of the first that answers; or 0. */
static unsigned int best_source(const struct bus *bus)
{
	struct monitor *monitors;
	int count = ipc_list_monitors(bus->number, &monitors);
	unsigned int id = bus->watchdog_id;

	for (int i = 0; i < count && !id; i++)
		id = monitors[i].online ? monitors[i].id : 0;
	free(monitors);
	return id;
}

/* Selects a display in @args if it can. At boot that takes a wait. */
static int select_source(struct args *args)
{
	for (bool is_scanning = true; is_scanning;) {
		struct bus *buses;
		int count = buses_find(option(args, &opt_bus), &buses);
		unsigned int id = 0;
		int number = 0;

		if (count < 0)
			return count;
		is_scanning = false;
		for (int i = 0; i < count; i++) {
			unsigned int found = !id || buses[i].watchdog_id ? best_source(&buses[i]) :
									   0;

			is_scanning |= bus_is_scanning(&buses[i]);
			if (found)
				number = buses[i].number;
			id = found ?: id;
		}
		free(buses);
		if (id) {
			option_set(args, &opt_bus, text_format("%d", number));
			args->selector.kind = SELECT_IDS;
			ids_add(&args->selector.ids, id);
			return 0;
		}
		if (interrupt_poll(NULL, 0, SCAN_CHECK_MS))
			return -EINTR;
	}
	return fail(-ENODEV, "no display answers; try 'necctl doctor'");
}

static int clock_to_system(struct args args)
{
	int err;

	if (targets_are_broadcast(&args) || args.selector.ids.count > 1 ||
	    args.selector.labels.count > 1)
		return fail_usage(
			"the system clock is set from one display; name just that with -m");
	if (leave_system_clock())
		return 0;
	err = args.selector.kind == SELECT_NOTHING ? select_source(&args) : 0;
	return err ?: foreach_selected(&args, TARGETS_WAIT, copy_to_system, NULL);
}

static int run_clock(const struct args *args)
{
	const char *when, *why;
	struct tm time;

	if (!args->count) {
		report_layout(LAYOUT_VALUES);
		return foreach_selected(args, 0, read_clock, NULL);
	}
	if (args->count == 1 && text_match(args->words[0], "sync"))
		return foreach_selected(args, TARGETS_LOCK, write_clock, NULL);
	if (args->count == 1 && text_match(args->words[0], "to-system"))
		return clock_to_system(*args);
	if (args->count == 1 || !text_match(args->words[0], "set"))
		return fail_usage("usage: necctl clock [sync|to-system|set 2026-03-01 09:30]");
	when = text_format("%s%s%s", args->words[1], args->words[2] ? " " : "",
			   args->words[2] ?: "");
	if (clock_parse(when, &time, &why))
		return fail_usage("%s", why);
	return foreach_selected(args, TARGETS_LOCK, write_clock, &time);
}

const struct subcommand cmd_clock = {
	.name = "clock",
	.usage = "[sync|to-system|set TIME]",
	.summary = "read or set the clock",
	.help = "Read a display's clock, or set it to this computer's local time or to TIME.\n"
		"Displays count no seconds. to-system sets this computer's clock from a\n"
		"display's, unless it is synchronized already.\n\n"
		"  necctl -m all clock sync\n"
		"  necctl clock set 2026-03-01 09:30",
	.options = OPTIONS(&opt_bus, &opt_monitor, &opt_verify, &opt_no_verify),
	.max = 3,
	.choices = { "sync set to-system" },
	.run = run_clock,
};
