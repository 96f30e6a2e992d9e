// SPDX-License-Identifier: GPL-2.0
#include "base/loop.h"
#include "display/display.h"

#define DAYS_PER_WEEK 7

void blob_set(struct blob *blob, const void *bytes, size_t len)
{
	memset(blob, 0, sizeof(*blob));
	memcpy(blob->bytes, bytes, len);
	blob->len = len;
}

struct param *display_param(struct display *display, int opcode)
{
	static const u8 pages[PARAM_PAGES] = { 0x00, 0x02, 0x10, 0x11 };

	for (size_t i = 0; i < PARAM_PAGES; i++) {
		if (opcode >> 8 == pages[i])
			return &display->params[i][opcode & 0xff];
	}
	return NULL;
}

static u16 initial_value(const struct display *display, const struct param_spec *spec)
{
	if (spec->initial == PARAM_MIDDLE)
		return (spec->max[display->model->generation] + 1) / 2;
	return spec->initial;
}

void display_reset(struct display *display)
{
	for (const struct param_spec *spec = param_table; spec->name; spec++) {
		if (spec->kind != PARAM_READING && spec->opcode != OP_MONITOR_ID)
			display_param(display, spec->opcode)->value = initial_value(display, spec);
	}
	display_param(display, OP_TILE_POSITION)->max = 1;
}

static void init_params(struct display *display, unsigned int id)
{
	for (const struct param_spec *spec = param_table; spec->name; spec++) {
		*display_param(display, spec->opcode) = (struct param){
			.value = initial_value(display, spec),
			.min = spec->min,
			.max = spec->max[display->model->generation],
			.kind = spec->kind,
			.supported = spec->max[display->model->generation],
		};
	}
	display_param(display, OP_MONITOR_ID)->value = id;
	display_param(display, OP_SENSOR)->max = display->model->sensors;
}

static void init_identity(struct display *display, unsigned int id)
{
	/* A locally administered address. */
	const u8 mac[MAC_SIZE] = { 0x02, 0, 0, 0, 0, id };
	char serial[16];

	blob_set(&display->model_name, display->model->name, strlen(display->model->name));
	blob_set(&display->serial, serial, snprintf(serial, sizeof(serial), "3Z%05uNA", id));
	blob_set(&display->firmware, "R1.000A", strlen("R1.000A"));
	blob_set(&display->mac, mac, sizeof(mac));
}

void display_init(struct display *display, unsigned int id, const struct model *model)
{
	static const u8 unset_schedule[SCHEDULE_SIZE] = { 24, 60, 24, 60 };
	/* Both syncs positive, 47.77 kHz, 60 Hz. */
	static const u8 timing[TIMING_SIZE] = { 0x03, 0x12, 0xa9, 0x17, 0x70 };
	time_t now = time(NULL);
	struct tm local;

	*display = (struct display){
		.model = model,
		.tuner = model->generation != GEN_0,
		.long_schedules = true,
		.mains = true,
		.power = POWER_ON,
		.temperatures = { 62, 67, 72 },
		.fans = { 1, 1, 1 },
		.channel_major = 1,
	};
	init_identity(display, id);
	init_params(display, id);
	blob_set(&display->timing, timing, sizeof(timing));
	blob_set(&display->pin, "0000", PIN_DIGITS);
	for (size_t i = 0; i < SCHEDULES; i++)
		blob_set(&display->schedules[i], unset_schedule, SCHEDULE_SIZE);
	if (!localtime_r(&now, &local) || !display_set_clock(display, &local))
		display_set_clock(display, &(struct tm){ .tm_year = 100, .tm_mday = 1 });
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

	/* timegm() carries over whatever is out of range. */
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
