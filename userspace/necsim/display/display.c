// SPDX-License-Identifier: GPL-2.0
#include "base/config.h"
#include "base/loop.h"
#include "display/display.h"

#define DAYS_PER_WEEK 7

struct param *display_param(struct display *display, int opcode)
{
	static const u8 pages[] = { DISPLAY_PAGES };

	for (size_t i = 0; i < ARRAY_SIZE(pages); i++) {
		if (opcode >> 8 == pages[i])
			return &display->params[i][opcode & 0xff];
	}
	return NULL;
}

struct pace display_pace(const struct display *display)
{
	const struct pace *own = &display->model->generation->pace;

	return (struct pace){
		.interval = config_time_for(&config.interval, own->interval),
		.latency = config_time_for(&config.latency, own->latency),
		.busy_silent = config_time_for(&config.busy_silent, own->busy_silent),
		.busy_null = config_time_for(&config.busy_null, own->busy_null),
	};
}

void display_set_busy(struct display *display, int64_t from, u32 silent_ms, u32 null_ms)
{
	display->silent_until = from + silent_ms * NS_PER_MS;
	display->null_until = display->silent_until + null_ms * NS_PER_MS;
}

void display_get_clock(const struct display *display, struct tm *time)
{
	time_t seconds = loop_now() / NS_PER_S + display->clock_offset;

	gmtime_r(&seconds, time);
	time->tm_wday = (time->tm_wday + (int)display->weekday_shift) % DAYS_PER_WEEK;
}

bool display_set_clock(struct display *display, const struct tm *time)
{
	struct tm real = *time;
	time_t seconds = timegm(&real);

	/* timegm() normalizes a date such as 31 April, so a change shows that it was invalid. */
	if (real.tm_mon != time->tm_mon || real.tm_mday != time->tm_mday ||
	    real.tm_hour != time->tm_hour || real.tm_year < 100 || real.tm_year > 199)
		return false;
	display->clock_offset = seconds - loop_now() / NS_PER_S;
	display->weekday_shift = 0;
	return true;
}

void display_set_weekday(struct display *display, unsigned int weekday)
{
	struct tm real;

	display->weekday_shift = 0;
	display_get_clock(display, &real);
	display->weekday_shift = (weekday + DAYS_PER_WEEK - real.tm_wday) % DAYS_PER_WEEK;
}

bool display_enable_schedule(struct display *display, unsigned int program, bool enable)
{
	u8 *flags;

	if (program >= SCHEDULES)
		return false;
	flags = &display->schedules[program].bytes[SCHEDULE_FLAGS];
	*flags = enable ? *flags | SCHEDULE_ENABLED : *flags & ~SCHEDULE_ENABLED;
	return true;
}
