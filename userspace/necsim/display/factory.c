// SPDX-License-Identifier: GPL-2.0
#include "base/config.h"
#include "display/factory.h"
#include "display/input.h"
#include "display/param_table.h"
#include "display/playlog.h"

#define FIRMWARE	  "R1.000A"
#define CAPABILITIES_SIZE 352
#define NETWORK		  192, 0, 2 /* reserved for documentation */

/* Gives each of @count blobs the same bytes, or zeros if @bytes is NULL. */
static void fill(struct blob *blobs, size_t count, const u8 *bytes, size_t len)
{
	static const u8 zeros[BLOB_MAX];

	for (size_t i = 0; i < count; i++)
		blob_set(&blobs[i], bytes ?: zeros, len);
}

static void init_identity(struct display *display, unsigned int id)
{
	/* A locally administered address. */
	const u8 mac[MAC_SIZE] = { 0x02, 0, 0, 0, 0, id };
	const u8 ip[IP_SIZE] = { NETWORK, id };
	char serial[16];

	blob_set(&display->model_name, display->model->name, strlen(display->model->name));
	blob_set(&display->serial, serial, snprintf(serial, sizeof(serial), "3Z%05uNA", id));
	blob_set(&display->firmware, FIRMWARE, strlen(FIRMWARE));
	blob_set(&display->mac, mac, sizeof(mac));
	blob_set(&display->ip, ip, sizeof(ip));
}

/* The length of a real display's. The version comes last, so it takes every piece to get there. */
static void init_capabilities(struct display *display)
{
	static const char end[] = ")mpu_ver(" FIRMWARE "))";
	char text[CAPABILITIES_SIZE + 1];
	int len = sprintf(text, "(prot(monitor)type(LCD)model(%s)cmds(01 02 03 07 0C F3)vcp(10",
			  display->model->name);

	for (int code = 0x11; len + strlen(" 00") + strlen(end) <= CAPABILITIES_SIZE; code++)
		len += sprintf(text + len, " %02X", code);
	sprintf(text + len, "%*s", CAPABILITIES_SIZE - len, end);
	blob_set(&display->capabilities, text, CAPABILITIES_SIZE);
}

static void init_later_settings(struct display *display)
{
	static const u8 no_event[EVENT_SIZE] = { 1, HOUR_UNSET, MINUTE_UNSET, 0,  0,
						 0, 0,		100,	      13, 32 };
	/* From the last Sunday of March at 02:00 to that of October at 03:00, one hour ahead. */
	static const u8 rule[RULE_SIZE] = { 3, 5, 1, 2, 0, 10, 5, 1, 3, 0, 0 };
	static const u8 unlocked[KEY_LOCKS_SIZE] = { 0, 0, 0, 0, 0, 100, 0 };
	static const u8 one_tile[TILE_LAYOUT_SIZE] = { 1, 1, 1, TILE_OFF };
	static const u8 plan[PLAN_SIZE] = { SCOPE_IDS, NETWORK, 1, 1 };

	fill(display->events, EVENTS_MAX, no_event, EVENT_SIZE);
	fill(display->holidays, HOLIDAYS, NULL, HOLIDAY_SIZE);
	fill(display->tile_layouts, LAYOUTS, one_tile, TILE_LAYOUT_SIZE);
	fill(display->pip_layouts, LAYOUTS, NULL, PIP_LAYOUT_SIZE);
	fill(&display->copy_selection, 1, NULL, COPY_SELECTION_SIZE);
	blob_set(&display->summer_rule, rule, sizeof(rule));
	blob_set(&display->key_locks, unlocked, sizeof(unlocked));
	blob_set(&display->chain.plan, plan, sizeof(plan));
	input_reset_name(display, 0);
	playlog_update(display);
}

void factory_init(struct display *display, unsigned int id, const struct model *model)
{
	static const u8 unset_schedule[SCHEDULE_SIZE] = { HOUR_UNSET, MINUTE_UNSET, HOUR_UNSET,
							  MINUTE_UNSET };
	/* Both syncs positive, 47.77 kHz, 60 Hz. */
	static const u8 timing[TIMING_SIZE] = { 0x03, 0x12, 0xa9, 0x17, 0x70 };
	time_t now = time(NULL);
	struct tm local;

	*display = (struct display){
		.model = model,
		.tuner = model->generation->tuner,
		.long_schedules = true,
		.has_clock = true,
		.has_weekend = model_is(model, G4),
		.mains = true,
		.power = POWER_ON,
		.temperatures = { 62, 67, 72 },
		.fans = { 1, 1, 1 },
		.fan_modes = { 1, 1, 1 },
		.dp_versions = { 2, 2 },
		.channel_major = 1,
		.watchdog.step = 10000,
		.weekend = 0x60, /* Saturday and Sunday */
		.time_zone = TIME_ZONE_MAX / 2, /* UTC */
		.power_save_time = 6,
		.standby_time = 12,
		.dual_chain_main = 0x0f,
		.dual_chain_second = 0x11,
		.chain.notice_delay = config.unpaced ? 200 : 2000,
		.playlog.capacity = 1000,
	};
	init_identity(display, id);
	if (model->capabilities)
		init_capabilities(display);
	param_table_init(display);
	display_param(display, OP_MONITOR_ID)->value = id;
	display_param(display, OP_SENSOR)->max = model->temperature_sensors;
	blob_set(&display->timing, timing, sizeof(timing));
	blob_set(&display->pin, "0000", PIN_DIGITS);
	fill(display->schedules, SCHEDULES, unset_schedule, SCHEDULE_SIZE);
	init_later_settings(display);
	if (!localtime_r(&now, &local) || !display_set_clock(display, &local))
		display_set_clock(display, &(struct tm){ .tm_year = 100, .tm_mday = 1 });
}
