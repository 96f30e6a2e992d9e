// SPDX-License-Identifier: GPL-2.0
#include "display/hook.h"
#include "display/param_table.h"
#include "display/watchdog.h"

/* As initial values: half of the generation's maximum, and its default input. */
#define MIDDLE U16_MAX
#define INPUT  (U16_MAX - 1)

#define IN_SLOT		 .needs_slot = true, .in_standby = true
#define NOT_M		 .lacking = M_SERIES
#define ON_M(highest)	 .max = { [GEN_MXX1] = (highest) }
#define ON_M751(highest) .max = { [GEN_M751] = (highest) }

#define RESET_FACTORY 1

static u16 model_max(const struct model *model, const struct param_spec *spec)
{
	enum generation_id id = model->generation->id;

	while (id > GEN_3 && !spec->max[id])
		id--;
	return model_is(model, spec->lacking) ? 0 : spec->max[id];
}

static u16 initial_value(const struct display *display, const struct param_spec *spec)
{
	if (spec->initial == MIDDLE)
		return (model_max(display->model, spec) + 1) / 2;
	return spec->initial == INPUT ? display->model->generation->default_input : spec->initial;
}

void param_table_init(struct display *display)
{
	/* A control command can make any code supported. One without a row just holds a value. */
	static const struct param_spec unlisted;

	for (size_t page = 0; page < ARRAY_SIZE(display->params); page++) {
		for (size_t code = 0; code < ARRAY_SIZE(display->params[page]); code++)
			display->params[page][code].spec = &unlisted;
	}
	for (const struct param_spec *spec = param_table; spec->name; spec++) {
		struct param *param = display_param(display, spec->opcode);

		if (spec->needs_slot && !display->model->slot)
			continue;
		param->spec = spec;
		param->value = initial_value(display, spec);
		param->max = model_max(display->model, spec);
		param->supported = param->max;
	}
}

/* Only the factory reset changes anything here. */
static void reset_menu(struct display *display, u16 value)
{
	if (value != RESET_FACTORY)
		return;
	for (const struct param_spec *spec = param_table; spec->name; spec++) {
		if (!spec->read_only && spec->opcode != OP_MONITOR_ID)
			display_param(display, spec->opcode)->value = initial_value(display, spec);
	}
	display_param(display, OP_TILE_POSITION)->max = 1;
	for (size_t i = 0; i < SENSORS_MAX; i++)
		display->fan_modes[i] = display_param(display, OP_FAN_MODE)->value;
	for (size_t i = 0; i < DP_PORTS; i++)
		display->dp_versions[i] = display_param(display, OP_DP_VERSION)->value;
	watchdog_switch(display, display_param(display, OP_WATCHDOG)->value);
}

/*
 * The columns are name, opcode, minimum, initial value, and the maxima from GEN_0 on.
 * Where the manuals give no maximum or no initial value, a plausible one stands here.
 */
/* clang-format off */
const struct param_spec param_table[] = {
	{ "pixel_clock",            0x000e,           0, MIDDLE, .max = { 255, 255, 0 } },
	{ "backlight",              OP_BACKLIGHT,     0, 70,     .max = { 100, 100, 100 } },
	{ "contrast",               OP_CONTRAST,      0, MIDDLE, .max = { 100, 100, 100 } },
	{ "color_preset",           0x0014,           2, 11,     .max = { 0, 0, 11 } },
	{ "gain_red",               0x0016,           0, 255,    .max = { 0, 0, 255 } },
	{ "gain_green",             0x0018,           0, 255,    .max = { 0, 0, 255 } },
	{ "gain_blue",              0x001a,           0, 255,    .max = { 0, 0, 255 } },
	{ "auto_setup",             0x001e,           1, 0,      .max = { 1, 1, 0 },
	  .action = true, .slow = true },
	{ "h_position",             0x0020,           0, MIDDLE, .max = { 255, 255, 0 } },
	{ "v_position",             0x0030,           0, MIDDLE, .max = { 255, 255, 0 } },
	{ "clock_phase",            0x003e,           0, MIDDLE, .max = { 63, 63, 0 } },
	{ "color_temperature",      0x0054,           0, 39,     .max = { 74, 74, 74 } },
	{ "input",                  OP_INPUT,         1, INPUT,  .max = { 17, 17, 134, 136 },
	  .slow = true, .read_in_standby = true, .filter = hook_filter_input },
	{ "volume",                 OP_VOLUME,        0, 40,     .max = { 100, 100, 100 } },
	{ "osd_language",           0x0068,           1, 1,      .max = { 9, 14, 14 } },
	{ "saturation",             0x008a,           0, MIDDLE, .max = { 10, 0, 0 } },
	{ "tv_channel_step",        0x008b,           1, 0,      .max = { 2, 2, 2 },
	  .action = true, .needs_tuner = true, .set = hook_step_channel },
	{ "sharpness",              0x008c,           0, MIDDLE, .max = { 82, 24, 24 } },
	{ "mute",                   OP_MUTE,          0, 2,      .max = { 2, 2, 2 },
	  .filter = hook_filter_mute },
	{ "treble",                 0x008f,           0, MIDDLE, .max = { 0, 12, 12 } },
	{ "hue",                    0x0090,           0, MIDDLE, .max = { 63, 100, 0 } },
	{ "bass",                   0x0091,           0, MIDDLE, .max = { 0, 12, 12 } },
	{ "black_level",            0x0092,           0, MIDDLE, .max = { 63, 100, 100 } },
	{ "balance",                0x0093,           0, MIDDLE, .max = { 0, 60, 60 } },
	{ "hue_red",                0x009b,           0, MIDDLE, .max = { 100, 200, 200 } },
	{ "hue_yellow",             0x009c,           0, MIDDLE, .max = { 100, 200, 200 } },
	{ "hue_green",              0x009d,           0, MIDDLE, .max = { 100, 200, 200 } },
	{ "hue_cyan",               0x009e,           0, MIDDLE, .max = { 100, 200, 200 } },
	{ "hue_blue",               0x009f,           0, MIDDLE, .max = { 100, 200, 200 } },
	{ "hue_magenta",            0x00a0,           0, MIDDLE, .max = { 100, 200, 200 } },
	{ "power_state",            0x00d6,           0, 1,      .max = { 0, 0, 4 },
	  .read_only = true, .in_standby = true, .get = hook_get_power, .set = hook_set_power },
	{ "power_save",             0x00e1,           0, 0,      .max = { 1, 1, 0 } },
	{ "total_half_hours",       0x00fa,           0, 3000,   .max = { 0, 0, 65535 },
	  .read_only = true },
	{ "osd_timeout",            0x00fc,           2, 6,      .max = { 48, 48, 48 } },
	{ "on_half_hours",          0x00ff,           0, 2469,   .max = { 0, 0, 65535 },
	  .read_only = true },
	{ "picture_mode",           0x021a,           1, 4,      .max = { 12, 12, 17, 17, 31 } },
	{ "color",                  0x021f,           0, MIDDLE, .max = { 63, 100, 0 } },
	{ "noise_reduction_legacy", 0x0220,           0, 0,      .max = { 16, 0, 0 } },
	{ "video_standard",         0x0221,           1, 1,      .max = { 6, 6, 0 } },
	{ "film_mode",              0x0223,           1, 1,      .max = { 2, 2, 2 }, NOT_M },
	{ "deinterlace",            0x0225,           1, 1,      .max = { 2, 2, 2 }, NOT_M },
	{ "noise_reduction",        0x0226,           0, 0,      .max = { 0, 5, 0 } },
	{ "off_timer_hours",        0x022b,           0, 0,      .max = { 24, 24, 24 } },
	{ "tv_audio_track",         0x022c,           1, 1,      .max = { 3, 3, 3 },
	  .needs_tuner = true, NOT_M },
	{ "auto_brightness",        0x022d,           0, 0,      .max = { 1, 1, 1 } },
	{ "audio_input",            0x022e,           1, 1,      .max = { 7, 7, 12 } },
	{ "surround",               0x0234,           1, 1,      .max = { 0, 3, 3 } },
	{ "osd_x",                  0x0238,           0, MIDDLE, .max = { 255, 255, 255 } },
	{ "osd_y",                  0x0239,           0, MIDDLE, .max = { 255, 255, 255 } },
	{ "info_osd_seconds",       0x023d,           0, 3,      .max = { 10, 10, 10 } },
	{ "monitor_id",             OP_MONITOR_ID,    1, 1,      .max = { 100, 100, 100 },
	  .read_in_standby = true },
	{ "ir_mode",                0x023f,           1, 1,      .max = { 4, 4, 4 }, NOT_M },
	{ "input_detect",           0x0240,           0, 2,      .max = { 4, 4, 4 } },
	{ "osd_rotation",           0x0241,           0, 0,      .max = { 0, 1, 1 } },
	{ "h_resolution",           0x0250,           0, 1920,   .max = { 1920, 1920, 0 } },
	{ "v_resolution",           0x0251,           0, 1080,   .max = { 1200, 1200, 0 } },
	{ "gamma",                  0x0268,           1, 4,      .max = { 8, 8, 14, 14, 17 } },
	{ "zoom_h",                 0x026c,           1, 1,      .max = { 201, 201, 201 }, NOT_M },
	{ "zoom_v",                 0x026d,           1, 1,      .max = { 201, 201, 201 }, NOT_M },
	{ "zoom",                   0x026f,           1, 1,      .max = { 201, 201, 201 }, NOT_M },
	{ "aspect",                 0x0270,           1, 2,      .max = { 4, 7, 7 } },
	{ "pip_size",               0x0271,           1, 1,      .max = { 3, 3, 0 } },
	{ "pip_mode",               OP_PIP_MODE,      1, 1,      .max = { 6, 6, 6 }, NOT_M },
	{ "pip_input",              0x0273,           1, 17,     .max = { 17, 17, 134, 136 },
	  .slow = true, .filter = hook_filter_input, NOT_M },
	{ "pip_x",                  0x0274,           0, MIDDLE, .max = { 100, 100, 100 } },
	{ "pip_y",                  0x0275,           0, MIDDLE, .max = { 100, 100, 100 } },
	{ "still_capture",          0x0276,           0, 0,      .max = { 1, 1, 1 },
	  .action = true, NOT_M },
	{ "temp_sensor_select",     OP_SENSOR,        1, 1,      .max = { 3, 3, 3 } },
	{ "temperature",            OP_TEMPERATURE,   0, 0,      .max = { 65535, 65535, 65535 },
	  .read_only = true, .get = hook_get_temperature, .set = hook_set_temperature },
	{ "fan_select",             OP_FAN,           1, 1,      .max = { 0, 0, 3 } },
	{ "fan_state",              0x027b,           0, 1,      .max = { 0, 0, 2 },
	  .read_only = true, .get = hook_get_fan_state, .set = hook_set_fan_state },
	{ "fan_mode",               OP_FAN_MODE,      1, 1,      .max = { 7, 7, 2 },
	  .get = hook_get_fan_mode, .set = hook_set_fan_mode },
	{ "adaptive_contrast",      0x028d,           1, 1,      .max = { 4, 4, 4 } },
	{ "standby_mode",           0x029a,           1, 1,      .max = { 2, 0, 0 } },
	{ "scart_mode",             0x029e,           0, 0,      .max = { 1, 0, 0 } },
	{ "ambient_light",          0x02b4,           0, 120,    .max = { 1000, 1000, 1000 },
	  .read_only = true },
	{ "light_sensor_raw",       0x02b5,           0, 31,     .max = { 255, 255, 0 },
	  .read_only = true },
	{ "osd_transparency",       0x02b8,           1, 2,      .max = { 3, 2, 2 } },
	{ "power_led",              0x02be,           1, 1,      .max = { 2, 2, 2 } },
	{ "menu_reset",             0x02cb,           1, 0,      .max = { 10, 10, 12, 12, 19 },
	  .action = true, .slow = true, .set = reset_menu },
	{ "zoom_x",                 0x02cc,           0, MIDDLE, .max = { 200, 200, 200 } },
	{ "zoom_y",                 0x02cd,           0, MIDDLE, .max = { 200, 200, 200 } },
	{ "zoom_base",              0x02ce,           1, 1,      .max = { 5, 0, 0 } },
	{ "dvi_mode",               0x02cf,           1, 1,      .max = { 2, 2, 2 }, NOT_M },
	{ "tile_columns",           OP_TILE_COLUMNS,  1, 1,      .max = { 10, 10, 10 },
	  .set = hook_set_tile_size },
	{ "tile_rows",              OP_TILE_ROWS,     1, 1,      .max = { 10, 10, 10 },
	  .set = hook_set_tile_size },
	{ "tile_position",          OP_TILE_POSITION, 1, 1,      .max = { 1, 1, 1 } },
	{ "tile_enable",            OP_TILE_ENABLE,   1, 1,      .max = { 3, 3, 3 },
	  .filter = hook_filter_tile_enable },
	{ "tile_bezel_comp",        OP_TILE_BEZEL,    1, 1,      .max = { 2, 2, 2 } },
	{ "video_power_save",       0x02d6,           1, 1,      .max = { 0, 2, 0 } },
	{ "image_flip",             0x02d7,           1, 1,      .max = { 0, 0, 4 } },
	{ "power_on_delay",         OP_POWER_ON_DELAY, 0, 0,     .max = { 50, 50, 50 } },
	{ "input_resolution",       0x02da,           1, 1,      .max = { 7, 5, 0 } },
	{ "saver_gamma",            0x02db,           1, 1,      .max = { 2, 2, 2 }, NOT_M },
	{ "saver_dim",              0x02dc,           1, 1,      .max = { 2, 2, 2 }, NOT_M },
	{ "saver_motion_interval",  0x02dd,           0, 0,      .max = { 90, 90, 90 } },
	{ "side_border_level",      0x02df,           0, 15,     .max = { 100, 100, 100 } },
	{ "sync_termination",       0x02e1,           1, 1,      .max = { 2, 0, 0 } },
	{ "overscan",               0x02e3,           1, 1,      .max = { 2, 2, 2 } },
	{ "schedule_enable",        0x02e5,           1, 0,      .max = { 7, 7, 7 },
	  .action = true, .set = hook_enable_schedule, .lacking = FROM_G4 },
	{ "schedule_disable",       0x02e6,           1, 0,      .max = { 7, 7, 7 },
	  .action = true, .set = hook_disable_schedule, .lacking = FROM_G4 },
	{ "signal_info_osd",        0x02ea,           1, 1,      .max = { 2, 2, 2 } },
	{ "ticker_mode",            0x1008,           1, 1,      .max = { 3, 3, 3 }, NOT_M },
	{ "ticker_position",        0x1009,           0, 0,      .max = { 100, 100, 100 }, NOT_M },
	{ "ticker_size",            0x100a,           2, 2,      .max = { 8, 8, 8 }, NOT_M },
	{ "ticker_blend",           0x100b,           1, 1,      .max = { 10, 10, 0 } },
	{ "ticker_detect",          0x100c,           1, 2,      .max = { 2, 2, 2 }, NOT_M },
	{ "ticker_fade_in",         0x100d,           1, 1,      .max = { 2, 2, 0 } },
	{ "carbon_saved_g",         0x1010,           0, 250,    .max = { 999, 999, 999 },
	  .read_only = true },
	{ "carbon_saved_kg",        0x1011,           0, 12,     .max = { 65535, 65535, 65535 },
	  .read_only = true },
	{ "carbon_used_g",          0x1026,           0, 500,    .max = { 0, 999, 999 },
	  .read_only = true },
	{ "carbon_used_kg",         0x1027,           0, 87,     .max = { 0, 65535, 65535 },
	  .read_only = true },
	{ "detect_order_1",         0x102e,           1, INPUT,  .max = { 17, 17, 134, 136 } },
	{ "detect_order_2",         0x102f,           1, 17,     .max = { 17, 17, 134, 136 } },
	{ "detect_order_3",         0x1030,           1, 15,     .max = { 17, 17, 134, 136 } },
	{ "detect_order_4",         0x1031,           1, 1,      .max = { 17, 17, 0 } },
	{ "detect_order_5",         0x1032,           1, 13,     .max = { 17, 17, 0 } },
	{ "ambient_level_low",      0x1033,           0, 30,     .max = { 100, 100, 100 } },
	{ "ambient_level_high",     0x1034,           0, 70,     .max = { 100, 100, 100 } },
	{ "cable_pole",             0x1036,           0, 0,      .max = { 255, 0, 0 } },
	{ "cable_peak",             0x1037,           0, 0,      .max = { 255, 0, 0 } },
	{ "cable_gain",             0x1038,           0, 0,      .max = { 255, 0, 0 } },
	{ "cable_offset",           0x1039,           0, 0,      .max = { 255, 0, 0 } },
	{ "cable_equalize",         0x103d,           1, 1,      .max = { 2, 0, 0 } },
	{ "control_port",           0x103e,           1, 1,      .max = { 2, 2, 0 } },
	{ "fan_speed",              0x103f,           1, 1,      .max = { 2, 2, 2 } },
	{ "hdmi_range",             0x1040,           1, 1,      .max = { 2, 2, 2 } },
	{ "tile_memory",            0x104a,           1, 1,      .max = { 0, 2, 0 } },
	{ "bnc_mode",               0x107e,           1, 1,      .max = { 4, 4, 0 } },
	{ "group_mask",             OP_GROUPS,        0, 0,      .max = { 0, 1023, 1023 } },
	{ "pip_audio",              0x1080,           1, 1,      .max = { 0, 2, 6 } },
	{ "line_out",               0x1081,           1, 1,      .max = { 0, 2, 2 } },
	{ "pip_aspect",             0x1083,           1, 1,      .max = { 0, 3, 4 }, NOT_M },
	{ "captions",               0x1084,           1, 1,      .max = { 0, 9, 0 } },
	{ "input_switch_speed",     0x1086,           1, 1,      .max = { 0, 2, 3 } },
	{ "motion_120hz",           0x1087,           1, 1,      .max = { 0, 2, 2 }, NOT_M },
	{ "alert_mail",             0x108b,           1, 1,      .max = { 0, 2, 0 } },
	{ "dsub_mode",              0x108e,           1, 1,      .max = { 0, 2, 0 } },
	{ "slot_audio",             0x10b0,           1, 1,      .max = { 0, 2, 2 }, NOT_M },
	{ "screen_mute",            0x10b6,           1, 2,      .max = { 0, 2, 2 } },
	{ "input_ext",              0x1106,           1, INPUT,  .max = { 0, 0, 134, 136 },
	  .slow = true, .get = hook_get_input, .filter = hook_filter_input, .set = hook_set_input,
	  NOT_M },
	{ "cm_may_control",         0x1180,           1, 2,      .max = { 0, 0, 2 }, IN_SLOT },
	{ "cm_shutdown_signal",     0x1181,           1, 2,      .max = { 0, 0, 2 }, IN_SLOT },
	{ "cm_off_delay",           0x1182,           0, 60,     .max = { 0, 0, 600 }, IN_SLOT },
	{ "cm_watchdog",            OP_WATCHDOG,      1, 1,      .max = { 0, 0, 2 }, IN_SLOT,
	  .set = watchdog_switch },
	{ "cm_watchdog_grace",      OP_WATCHDOG_GRACE, 1, 3,     .max = { 0, 0, 30 }, IN_SLOT },
	{ "cm_watchdog_period",     OP_WATCHDOG_PERIOD, 1, 3,    .max = { 0, 0, 30 }, IN_SLOT },
	{ "cm_watchdog_kick",       0x119e,           0, 0,      .max = { 0, 0, 2 }, IN_SLOT,
	  .needs_watchdog = true, .get = watchdog_get_state, .set = watchdog_control },

	/* Those that came after GEN_3. */
	{ "saturation_red",         0x0212,           0, MIDDLE, ON_M(200) },
	{ "saturation_yellow",      0x0213,           0, MIDDLE, ON_M(200) },
	{ "saturation_green",       0x0214,           0, MIDDLE, ON_M(200) },
	{ "saturation_cyan",        0x0215,           0, MIDDLE, ON_M(200) },
	{ "saturation_blue",        0x0216,           0, MIDDLE, ON_M(200) },
	{ "saturation_magenta",     0x0217,           0, MIDDLE, ON_M(200) },
	{ "uniformity_enable",      0x02c2,           1, 1,      ON_M(2) },
	{ "sve_slot",               0x1050,           1, 1,      ON_M751(10) },
	{ "dp_port_select",         OP_DP_PORT,       1, 1,      ON_M751(DP_PORTS) },
	{ "dp_version",             OP_DP_VERSION,    1, 2,      ON_M751(3),
	  .get = hook_get_dp_version, .set = hook_set_dp_version },
	{ "active_window",          0x110b,           1, 1,      ON_M751(4) },
	{ "comms_info_osd",         0x1117,           1, 1,      ON_M(2) },
	{ "zoom_percent",           0x112c,           90, 100,   ON_M(300) },
	{ "zoom_h_percent",         0x112d,           90, 100,   ON_M(300) },
	{ "zoom_v_percent",         0x112e,           90, 100,   ON_M(300) },
	{ "local_dimming",          0x114e,           1, 1,      ON_M751(4) },
	{ "command_forwarding",     0x114f,           1, 1,      ON_M(2) },
	{ "hdmi_version",           0x1168,           1, 2,      ON_M(2) },
	{ "usb_power",              0x1175,           1, 2,      ON_M(2) },
	{ "cec",                    0x1176,           1, 1,      ON_M(3) },
	{ "cec_auto_off",           0x1177,           1, 1,      ON_M(2) },
	{ "key_guide",              0x117a,           1, 2,      ON_M(2) },
	{ "power_save_notice",      0x117b,           1, 2,      ON_M(2) },
	{ "cm_power",               0x117c,           1, 2,      ON_M(2), IN_SLOT },
	{ "cm_auto_power",          0x117d,           1, 2,      ON_M(2), IN_SLOT },
	{ "cm_ir_forward",          0x117f,           1, 1,      ON_M(2), IN_SLOT },
	{ "colorimetry",            0x11a3,           1, 1,      ON_M(5) },
	{ "cm_fan_mode",            0x11b5,           1, 3,      .max = { [GEN_4] = 3 }, IN_SLOT,
	  NOT_M },
	{ "cm_auto_shutdown",       0x11b7,           1, 2,      ON_M(2), IN_SLOT },
	{ "tile_cut",               0x11c0,           1, 1,      ON_M(2) },
	{ "lan_display",            0x11cf,           1, 2,      ON_M(2) },
	{ "cm_lan",                 0x11d1,           1, 2,      ON_M(2), IN_SLOT },
	{ "hdcp_version",           0x11d2,           1, 2,      ON_M(2) },
	{ "audio_preset",           0x11d8,           1, 7,      ON_M(7) },
	{ "active_slot",            0x11d9,           1, 2,      ON_M(2), .lacking = M751 },
	{ "hdr_mode",               0x11e5,           1, 3,      .max = { [GEN_MXX1] = 6, 3 } },
	{ "osd_size",               0x11e6,           1, 1,      ON_M(2) },
	{ "mute_scope",             0x11e9,           1, 1,      ON_M(3) },
	{ "quick_start",            0x11ea,           1, 1,      ON_M(2) },
	{ "multi_picture",          0x11eb,           1, 1,      ON_M751(4) },
	{ "power_save_depth",       0x11ee,           1, 2,      ON_M(2), .lacking = M751 },
	{ "net_http",               0x11f0,           1, 2,      ON_M(2) },
	{ "net_pjlink",             0x11f1,           1, 2,      ON_M(2) },
	{ "net_control",            0x11f4,           1, 2,      ON_M(2) },
	{}
};

/* clang-format on */
