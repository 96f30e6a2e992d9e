// SPDX-License-Identifier: GPL-2.0
/* The controls that have a sysfs file; controls.h explains the columns. */
#include "core/controls.h"
#include "uapi/necmon.h"

/* clang-format off */
static const struct necmon_name power_names[] = {
	{ "on", NECMON_POWER_ON }, { "standby", 2 }, { "suspend", 3 }, { "off", NECMON_POWER_OFF },
	{}
};

const struct necmon_name necmon_input_names[] = {
	{ "vga", 0x01 }, { "rgbhv", 0x02 }, { "dvi", 0x03 }, { "dvi1", 0x03 }, { "dvi2", 0x04 },
	{ "video1", 0x05 }, { "video", 0x05 }, { "video2", 0x06 }, { "svideo", 0x07 },
	{ "tuner", 0x09 }, { "tv", 0x0a }, { "component1", 0x0c }, { "component", 0x0c },
	{ "option", 0x0d }, { "component2", 0x0e },
	{ "displayport", 0x0f }, { "displayport1", 0x0f }, { "dp", 0x0f }, { "dp1", 0x0f },
	{ "displayport2", 0x10 }, { "dp2", 0x10 }, { "displayport3", 0x80 }, { "dp3", 0x80 },
	{ "hdmi", 0x11 }, { "hdmi1", 0x11 }, { "hdmi2", 0x12 }, { "hdmi3_e_series", 0x13 },
	{ "hdmi3", 0x82 }, { "hdmi4", 0x83 }, { "usb", 0x14 },
	{ "preset1", 0x84 }, { "preset2", 0x85 }, { "preset3", 0x86 },
	{ "media_player", 0x87 }, { "compute_module", 0x88 }, { "usb_c", 0x89 },
	{}
};

const struct necmon_name necmon_pacing_names[] = {
	{ "auto", NECMON_PACING_AUTO }, { "fixed", NECMON_PACING_FIXED }, {}
};

static const struct necmon_name picture_mode_names[] = {
	{ "srgb", 1 }, { "high_bright", 3 }, { "standard", 4 }, { "cinema", 5 },
	{ "isf_day", 6 }, { "isf_night", 7 }, { "custom1", 8 }, { "custom2", 9 },
	{ "ambient1", 11 }, { "ambient2", 12 },
	{ "spectraview1", 13 }, { "spectraview2", 14 }, { "spectraview3", 15 },
	{ "spectraview4", 16 }, { "spectraview5", 17 },
	{ "dynamic", 23 }, { "energy_saving", 24 }, { "game", 25 }, { "hdr1", 26 }, { "hdr2", 27 },
	{ "retail", 28 }, { "conferencing", 29 }, { "transportation", 30 }, { "native", 31 },
	{}
};

static const struct necmon_name aspect_names[] = {
	{ "normal", 1 }, { "full", 2 }, { "wide", 3 }, { "zoom", 4 }, { "trim", 5 },
	{ "dynamic", 6 }, { "pixel_for_pixel", 7 }, { "cinema", 10 }, { "auto", 11 },
	{}
};

static const struct necmon_name input_detect_names[] = {
	{ "first", 0 }, { "last", 1 }, { "off", 2 }, { "video", 3 }, { "custom", 4 }, {}
};

static const struct necmon_name auto_brightness_names[] = {
	{ "off", 0 }, { "on", 1 }, { "mode2", 2 }, { "mode1", 1 }, {}
};

static const struct necmon_name ir_lock_names[] = {
	{ "unlocked", 1 }, { "locked", 2 }, { "custom", 3 }, {}
};

static const struct necmon_name key_lock_names[] = { { "unlocked", 0 }, { "locked", 1 }, {} };

const struct necmon_control necmon_controls[] = {
	{ "power_mode",        0,      NECMON_KIND_ENUM,   NECMON_CTL_RW, .names = power_names,
	  .read = NECMON_WIRE_POWER_STATUS, .write = NECMON_WIRE_POWER_CONTROL },
	{ "input",             0x0060, NECMON_KIND_ENUM,   NECMON_CTL_RW,
	  .names = necmon_input_names, .min = 1 },
	{ "backlight",         0x0010, NECMON_KIND_RANGE,  NECMON_CTL_RW | NECMON_CTL_MAX_FILE },
	{ "contrast",          0x0012, NECMON_KIND_RANGE,  NECMON_CTL_RW | NECMON_CTL_MAX_FILE },
	{ "black_level",       0x0092, NECMON_KIND_RANGE,  NECMON_CTL_RW | NECMON_CTL_MAX_FILE },
	{ "sharpness",         0x008c, NECMON_KIND_RANGE,  NECMON_CTL_RW | NECMON_CTL_MAX_FILE },
	{ "volume",            0x0062, NECMON_KIND_RANGE,  NECMON_CTL_RW | NECMON_CTL_MAX_FILE },
	{ "color_temperature", 0x0054, NECMON_KIND_RANGE,  NECMON_CTL_RW,
	  .base = 2600, .step = 100 },
	{ "mute",              0x008d, NECMON_KIND_SWITCH, NECMON_CTL_RW, .off = 2, .on = 1 },
	{ "screen_mute",       0x10b6, NECMON_KIND_SWITCH, NECMON_CTL_RW, .off = 2, .on = 1 },
	{ "picture_mode",      0x021a, NECMON_KIND_ENUM,   NECMON_CTL_RW,
	  .names = picture_mode_names, .min = 1 },
	{ "aspect",            0x0270, NECMON_KIND_ENUM,   NECMON_CTL_RW,
	  .names = aspect_names, .min = 1 },
	{ "tile_columns",      0x02d0, NECMON_KIND_RANGE,  NECMON_CTL_RW, .min = 1 },
	{ "tile_rows",         0x02d1, NECMON_KIND_RANGE,  NECMON_CTL_RW, .min = 1 },
	{ "tile_position",     0x02d2, NECMON_KIND_RANGE,  NECMON_CTL_RW, .min = 1 },
	{ "tile_enable",       0x02d3, NECMON_KIND_SWITCH, NECMON_CTL_RW, .off = 1, .on = 2 },
	{ "power_on_delay",    0x02d8, NECMON_KIND_RANGE,  NECMON_CTL_RW },
	{ "input_detect",      0x0240, NECMON_KIND_ENUM,   NECMON_CTL_RW,
	  .names = input_detect_names },
	{ "auto_brightness",   0x022d, NECMON_KIND_ENUM,   NECMON_CTL_RW,
	  .names = auto_brightness_names, .off = 0, .on = 1 },
	{ "ir_lock",           0x10d4, NECMON_KIND_ENUM,   NECMON_CTL_RW,
	  .names = ir_lock_names, .min = 1 },
	{ "key_lock",          0x00fb, NECMON_KIND_ENUM,   NECMON_CTL_RW, .names = key_lock_names },
	{ "ambient_light",     0x02b4, NECMON_KIND_RANGE,  NECMON_CTL_READ },
	{ "operating_hours",   0x00ff, NECMON_KIND_RANGE,  NECMON_CTL_READ, .divisor = 2 },
	{ "diagnosis",         0,      NECMON_KIND_DIAGNOSIS, NECMON_CTL_READ,
	  .read = NECMON_WIRE_DIAGNOSIS },
	{ "timing",            0,      NECMON_KIND_TIMING, NECMON_CTL_READ,
	  .read = NECMON_WIRE_TIMING },
	{ "save",              0,      NECMON_KIND_ACTION, NECMON_CTL_WRITE,
	  .write = NECMON_WIRE_SAVE },
};

/* clang-format on */

_Static_assert(ARRAY_SIZE(necmon_controls) <= NECMON_CONTROLS_MAX, "raise NECMON_CONTROLS_MAX");

const unsigned int necmon_control_count = ARRAY_SIZE(necmon_controls);

const struct necmon_control *necmon_control_by_name(const char *name)
{
	for (size_t i = 0; i < ARRAY_SIZE(necmon_controls); i++) {
		if (!strcasecmp(name, necmon_controls[i].name))
			return &necmon_controls[i];
	}
	return NULL;
}

const struct necmon_control *necmon_control_by_opcode(int opcode)
{
	for (size_t i = 0; opcode && i < ARRAY_SIZE(necmon_controls); i++) {
		if (opcode == necmon_controls[i].opcode)
			return &necmon_controls[i];
	}
	return NULL;
}

void necmon_control_read_msg(const struct necmon_control *control, u8 dest, struct necmon_msg *msg)
{
	if (control->read)
		necmon_msg_command(msg, dest, control->read);
	else
		necmon_msg_get(msg, dest, control->opcode);
}

void necmon_control_write_msg(const struct necmon_control *control, u8 dest, u16 value,
			      struct necmon_msg *msg)
{
	if (!control->write) {
		necmon_msg_set(msg, dest, control->opcode, value);
		return;
	}
	necmon_msg_command(msg, dest, control->write);
	if (control->kind != NECMON_KIND_ACTION)
		necmon_msg_append(msg, 4, value);
}
