// SPDX-License-Identifier: GPL-2.0
/* The commands that read or write a setting of one byte, and do nothing else. */
#include "display/cmd.h"
#include "display/opcode.h"

#define INPUT_DP1      0x0f
#define INPUT_DP2      0x10
#define DP_VERSION_1_4 3

struct byte_setting {
	size_t offset; /* of a u32 in struct display */
	u8 min, max;
	bool echoed; /* the reply to a write repeats the value */
	bool (*accepts)(struct display *display, u8 value); /* optional */
};

static u32 *stored(const struct exchange *ex)
{
	return (u32 *)((char *)ex->display + ex->cmd->setting->offset);
}

static enum response byte_read(struct exchange *ex)
{
	message_put_pair(ex->reply, *stored(ex));
	return RESPONSE_REPLY;
}

static enum response byte_write(struct exchange *ex)
{
	const struct byte_setting *setting = ex->cmd->setting;
	u8 value = ex->args[0];
	bool ok = value >= setting->min && value <= setting->max &&
		  (!setting->accepts || setting->accepts(ex->display, value));

	if (ok)
		*stored(ex) = value;
	return setting->echoed ? cmd_acknowledge(ex, ok) : cmd_status(ex, ok);
}

static bool can_chain(struct display *display, u8 value)
{
	u16 input = display_param(display, OP_INPUT)->value;

	(void)value;
	return (input != INPUT_DP1 && input != INPUT_DP2) ||
	       display->dp_versions[input == INPUT_DP2] != DP_VERSION_1_4;
}

static bool can_chain_input(struct display *display, u8 value)
{
	return can_chain(display, value) && display->dual_chain &&
	       model_has_input(display->model, value);
}

static bool can_convert(struct display *display, u8 value)
{
	(void)value;
	return !display->dual_chain;
}

#define AT(member) .offset = offsetof(struct display, member)

static const struct byte_setting summer_time = { AT(summer_time), .max = 1 };
static const struct byte_setting time_zone = { AT(time_zone), .max = TIME_ZONE_MAX,
					       .echoed = true };
static const struct byte_setting region = { AT(region) };
static const struct byte_setting lock = { AT(lock) };
static const struct byte_setting reset_scope = { AT(chain.reset_scope), .max = SCOPE_BOTH };
static const struct byte_setting save_mode = { AT(power_save_mode), .max = 2 };
static const struct byte_setting save_time = { AT(power_save_time), .min = 1, .max = 120 };
static const struct byte_setting standby_time = { AT(standby_time), .min = 1, .max = 120 };
static const struct byte_setting frame_lock = { AT(frame_lock), .max = 2, .echoed = true };

#define OUTPUT(member, highest, test)                                           \
	{                                                                       \
		AT(member), .max = (highest), .echoed = true, .accepts = (test) \
	}

static const struct byte_setting dual_chain = OUTPUT(dual_chain, 1, can_chain);
static const struct byte_setting dual_main = OUTPUT(dual_chain_main, 0xff, can_chain_input);
static const struct byte_setting dual_second = OUTPUT(dual_chain_second, 0xff, can_chain_input);
static const struct byte_setting dual_active = OUTPUT(dual_chain_active, 1, can_chain);
static const struct byte_setting dp_to_hdmi = OUTPUT(dp_to_hdmi, 1, can_convert);

#define READ(name)  .handle = byte_read, .setting = &(name)
#define WRITE(name) .handle = byte_write, .setting = &(name), .args = 1

/* Where the reply to a read has a status, that is the 00 at the end of its head. */
const struct cmd cmd_byte_table[] = {
	{ "C230", "C330", READ(time_zone), .only = M751 },
	{ "C231", "C331", WRITE(time_zone), .only = M751 },
	{ "CA0102", "CB010200", READ(summer_time), .only = FROM_G4 },
	{ "CA0103", "CB0103", WRITE(summer_time), .only = FROM_G4 },
	{ "CA0A0B", "CB0A0B", WRITE(reset_scope), .only = M751 },
	{ "CA0A0C", "CB0A0C00", READ(reset_scope), .only = M751 },
	{ "CA0B00", "CB0B00", READ(save_mode), .only = G3 | G4 | M751 },
	{ "CA0B01", "CB0B01", WRITE(save_mode), .only = G3 | G4 | M751 },
	{ "CA0B02", "CB0B02", READ(save_time), .only = FROM_G3 },
	{ "CA0B03", "CB0B03", WRITE(save_time), .only = FROM_G3 },
	{ "CA0B04", "CB0B04", READ(standby_time), .only = G3 | G4 },
	{ "CA0B05", "CB0B05", WRITE(standby_time), .only = G3 | G4 },
	{ "CA0C02", "CB0C02", READ(lock), .only = G3 | G4 | M751 },
	{ "CA0D00", "CB0D0000", READ(region), .only = M751 },
	{ "CA3400", "CB340000", READ(frame_lock), .only = M751 },
	{ "CA3401", "CB3401", WRITE(frame_lock), .only = M751 },
	{ "CA3500", "CB350000", READ(dual_chain), .only = M751 },
	{ "CA3501", "CB3501", WRITE(dual_chain), .only = M751 },
	{ "CA3600", "CB360000", READ(dual_main), .only = M751 },
	{ "CA3601", "CB3601", WRITE(dual_main), .only = M751 },
	{ "CA3700", "CB370000", READ(dual_second), .only = M751 },
	{ "CA3701", "CB3701", WRITE(dual_second), .only = M751 },
	{ "CA3800", "CB380000", READ(dual_active), .only = M751 },
	{ "CA3801", "CB3801", WRITE(dual_active), .only = M751 },
	{ "CA3900", "CB390000", READ(dp_to_hdmi), .only = M751 },
	{ "CA3901", "CB3901", WRITE(dp_to_hdmi), .only = M751 },
	{},
};
