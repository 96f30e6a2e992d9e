// SPDX-License-Identifier: GPL-2.0
#include "display/factory.h"
#include "display/param_table.h"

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
		.mains = true,
		.power = POWER_ON,
		.temperatures = { 62, 67, 72 },
		.fans = { 1, 1, 1 },
		.channel_major = 1,
		.watchdog.step = 10000,
	};
	init_identity(display, id);
	param_table_init(display);
	display_param(display, OP_MONITOR_ID)->value = id;
	display_param(display, OP_SENSOR)->max = model->temperature_sensors;
	blob_set(&display->timing, timing, sizeof(timing));
	blob_set(&display->pin, "0000", PIN_DIGITS);
	for (size_t i = 0; i < SCHEDULES; i++)
		blob_set(&display->schedules[i], unset_schedule, SCHEDULE_SIZE);
	if (!localtime_r(&now, &local) || !display_set_clock(display, &local))
		display_set_clock(display, &(struct tm){ .tm_year = 100, .tm_mday = 1 });
}
