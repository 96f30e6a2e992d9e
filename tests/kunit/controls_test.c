// SPDX-License-Identifier: GPL-2.0
/* The controls table, from what a user writes to the request, and from the reply to the text. */
#include "codec/match.h"
#include "core/polled.h"
#include "support.h"

static const struct necmon_control *find(struct kunit *test, const char *name)
{
	const struct necmon_control *control = necmon_control_by_name(name);

	KUNIT_ASSERT_NOT_NULL(test, control);
	return control;
}

static const struct {
	const char *control;
	const char *request;
	const char *reply;
	const char *text;
} reads[] = {
	{ "power_mode", "A0A 01D6", "0AB 02 00 D6 00 0004 0001", "on" },
	{ "power_mode", "A0A 01D6", "0AB 02 00 D6 00 0004 0002", "standby" },
	{ "power_mode", "A0A 01D6", "0AB 02 00 D6 00 0004 0003", "suspend" },
	{ "power_mode", "A0A 01D6", "0AB 02 00 D6 00 0004 0004", "off" },
	{ "input", "A0C 0060", "0AD 00 0060 00 0011 0003", "dvi" },
	{ "input", "A0C 0060", "0AD 00 0060 00 0011 000F", "displayport" },
	{ "input", "A0C 0060", "0AD 00 0060 00 0011 0011", "hdmi" },
	{ "input", "A0C 0060", "0AD 00 0060 00 0088 0088", "compute_module" },
	{ "input", "A0C 0060", "0AD 00 0060 00 00FF 00FF", "255" },
	{ "backlight", "A0C 0010", "0AD 00 0010 00 0064 0050", "80" },
	{ "contrast", "A0C 0012", "0AD 00 0012 00 0064 0000", "0" },
	{ "black_level", "A0C 0092", "0AD 00 0092 00 003F 003F", "63" },
	{ "sharpness", "A0C 008C", "0AD 00 008C 00 0018 000C", "12" },
	{ "volume", "A0C 0062", "0AD 00 0062 00 0064 0048", "72" },
	{ "color_temperature", "A0C 0054", "0AD 00 0054 00 004A 004A", "10000" },
	{ "mute", "A0C 008D", "0AD 00 008D 00 0002 0000", "0" },
	{ "mute", "A0C 008D", "0AD 00 008D 00 0002 0001", "1" },
	{ "mute", "A0C 008D", "0AD 00 008D 00 0002 0002", "0" },
	{ "screen_mute", "A0C 10B6", "0AD 00 10B6 00 0002 0001", "1" },
	{ "picture_mode", "A0C 021A", "0AD 00 021A 00 000C 0005", "cinema" },
	{ "aspect", "A0C 0270", "0AD 00 0270 00 0007 0002", "full" },
	{ "tile_columns", "A0C 02D0", "0AD 00 02D0 00 000A 000A", "10" },
	{ "tile_rows", "A0C 02D1", "0AD 00 02D1 00 000A 0003", "3" },
	{ "tile_position", "A0C 02D2", "0AD 00 02D2 00 001E 0001", "1" },
	{ "tile_enable", "A0C 02D3", "0AD 00 02D3 00 0003 0001", "0" },
	{ "tile_enable", "A0C 02D3", "0AD 00 02D3 00 0003 0002", "1" },
	{ "power_on_delay", "A0C 02D8", "0AD 00 02D8 00 0032 0032", "50" },
	{ "ambient_light", "A0C 02B4", "0AD 00 02B4 00 03E8 0078", "120" },
	{ "operating_hours", "A0C 00FF", "0AD 00 00FF 00 FFFF FFFF", "32767" },
	{ "diagnosis", "A0A B1", "0AB A1 00", "ok" },
	{ "diagnosis", "A0A B1", "0AB A1 B0 80 80", "fan1 no_signal" },
	{ "diagnosis", "A0A B1", "0AB A1 A0 F1", "overheat_shutdown 241" },
	{ "timing", "A0A 07", "0AB 4E 03 12A9 1770", "47770 60.00" },
	{ "timing", "A0A 07", "0AB 4E C0 FFFF 1389", "655350 50.01" },
};

TEST_TABLE(control_is_read, reads, control)
{
	const struct necmon_control *control = find(test, row->control);
	const struct necmon_msg *reply = test_msg(test, row->reply);
	char text[NECMON_VALUE_SIZE];
	struct necmon_msg request;

	KUNIT_EXPECT_TRUE(test, control->flags & NECMON_CTL_READ);
	necmon_control_read_msg(control, 'A', &request);
	test_expect_msg(test, &request, test_msg(test, row->request));
	KUNIT_EXPECT_EQ(test, necmon_msg_traits(&request), NECMON_READS);
	KUNIT_EXPECT_EQ(test, necmon_reply_match(&request, reply), NECMON_MATCH_OK);
	necmon_control_format_reply(control, reply, text, sizeof(text));
	KUNIT_EXPECT_STREQ(test, &text[0], row->text);
}

static const struct {
	const char *control;
	const char *text;
	const char *request;
	int err;
} writes[] = {
	{ "power_mode", "on\n", "A0A C203D6 0001" },
	{ "power_mode", "OFF", "A0A C203D6 0004" },
	{ "power_mode", "4", "A0A C203D6 0004" },
	{ "power_mode", "standby", .err = -EINVAL },
	{ "power_mode", "0", .err = -EINVAL },
	{ "input", "vga", "A0E 0060 0001" },
	{ "input", "rgbhv", "A0E 0060 0002" },
	{ "input", "video1", "A0E 0060 0005" },
	{ "input", "option", "A0E 0060 000D" },
	{ "input", "DisplayPort", "A0E 0060 000F" },
	{ "input", "HDMI\r\n", "A0E 0060 0011" },
	{ "input", "hdmi1", "A0E 0060 0011" },
	{ "input", "hdmi2", "A0E 0060 0012" },
	{ "input", "0x11", "A0E 0060 0011" },
	{ "input", "255", "A0E 0060 00FF" },
	{ "input", "0", .err = -EINVAL },
	{ "input", "hdm", .err = -EINVAL },
	{ "input", "hdmi 2", .err = -EINVAL },
	{ "backlight", "80\n", "A0E 0010 0050" },
	{ "backlight", " \t010 ", "A0E 0010 000A" },
	{ "backlight", "0Xff", "A0E 0010 00FF" },
	{ "backlight", "0", "A0E 0010 0000" },
	{ "backlight", "65535", "A0E 0010 FFFF" },
	{ "backlight", "65536", .err = -ERANGE },
	{ "backlight", "4294967376", .err = -ERANGE },
	{ "backlight", "18446744073709551696", .err = -ERANGE },
	{ "backlight", "\n", .err = -EINVAL },
	{ "backlight", "-1", .err = -EINVAL },
	{ "backlight", "+5", .err = -EINVAL },
	{ "backlight", "0x", .err = -EINVAL },
	{ "backlight", "1a", .err = -EINVAL },
	{ "backlight", "80%", .err = -EINVAL },
	{ "backlight", "8 0", .err = -EINVAL },
	{ "backlight", "on", .err = -EINVAL },
	{ "color_temperature", "2600", "A0E 0054 0000" },
	{ "color_temperature", "6500", "A0E 0054 0027" },
	{ "color_temperature", "2500", .err = -EINVAL },
	{ "color_temperature", "6550", .err = -EINVAL },
	{ "mute", "1", "A0E 008D 0001" },
	{ "mute", "0", "A0E 008D 0002" },
	{ "mute", "Off", "A0E 008D 0002" },
	{ "mute", "2", .err = -EINVAL },
	{ "screen_mute", "1", "A0E 10B6 0001" },
	{ "screen_mute", "0", "A0E 10B6 0002" },
	{ "tile_enable", "1", "A0E 02D3 0002" },
	{ "tile_enable", "0", "A0E 02D3 0001" },
	{ "tile_columns", "0", .err = -EINVAL },
	{ "picture_mode", "sRGB", "A0E 021A 0001" },
	{ "aspect", "zoom", "A0E 0270 0004" },
	{ "save", "1\n", "A0A 0C" },
	{ "save", "0", .err = -EINVAL },
};

TEST_TABLE(control_is_written, writes, text)
{
	const struct necmon_control *control = find(test, row->control);
	struct necmon_msg request;
	u16 value;

	KUNIT_EXPECT_TRUE(test, control->flags & NECMON_CTL_WRITE);
	KUNIT_ASSERT_EQ_MSG(test, necmon_control_parse(control, row->text, &value), row->err, "%s",
			    row->control);
	if (row->err)
		return;
	necmon_control_write_msg(control, 'A', value, &request);
	test_expect_msg(test, &request, test_msg(test, row->request));
}

static void every_row_is_found(struct kunit *test)
{
	for (unsigned int i = 0; i < necmon_control_count; i++) {
		const struct necmon_control *control = &necmon_controls[i];

		KUNIT_EXPECT_PTR_EQ(test, necmon_control_by_name(control->name), control);
		KUNIT_EXPECT_PTR_EQ(test, necmon_control_by_opcode(control->opcode),
				    control->read || control->write ? NULL : control);
	}
	KUNIT_EXPECT_PTR_EQ(test, necmon_control_by_name("Volume"), necmon_control_by_opcode(0x62));
	KUNIT_EXPECT_NULL(test, necmon_control_by_name("volum"));
	KUNIT_EXPECT_NULL(test, necmon_control_by_opcode(-1));
}

/* So no name is listed twice, is too long to be read, or hides a number. */
static void what_is_read_can_be_written_back(struct kunit *test)
{
	char text[NECMON_VALUE_SIZE];
	u16 parsed;

	for (unsigned int i = 0; i < necmon_control_count; i++) {
		const struct necmon_control *control = &necmon_controls[i];

		if (!(control->flags & NECMON_CTL_WRITE) || control->write ||
		    control->kind == NECMON_KIND_SWITCH)
			continue;
		for (u16 value = control->min; value <= 0x100; value++) {
			necmon_control_format(control, value, text, sizeof(text));
			KUNIT_ASSERT_EQ_MSG(test, necmon_control_parse(control, text, &parsed), 0,
					    "%s %s", control->name, text);
			KUNIT_ASSERT_EQ_MSG(test, parsed, value, "%s %s", control->name, text);
		}
	}
}

static void every_name_reads_back_as_the_first_of_its_value(struct kunit *test)
{
	char text[NECMON_VALUE_SIZE];

	for (unsigned int i = 0; i < necmon_control_count; i++) {
		const struct necmon_control *control = &necmon_controls[i];

		for (const struct necmon_name *name = control->names; name && name->name; name++) {
			const struct necmon_name *first = control->names;

			while (first->value != name->value)
				first++;
			necmon_control_format(control, name->value, text, sizeof(text));
			KUNIT_EXPECT_STREQ(test, &text[0], first->name);
		}
	}
}

static void every_documented_input_has_a_name(struct kunit *test)
{
	size_t count;
	const u8 *codes = test_bytes(test, "01020304050607090A0C0D0E0F1011121314808283848586878889",
				     &count);
	char text[NECMON_VALUE_SIZE];

	for (size_t i = 0; i < count; i++) {
		necmon_control_format(find(test, "input"), codes[i], text, sizeof(text));
		KUNIT_EXPECT_TRUE_MSG(test, islower(text[0]), "input %s", text);
	}
}

static void each_polled_value_names_a_readable_parameter(struct kunit *test)
{
	for (int i = 0; i < NECMON_POLLED_COUNT; i++) {
		const struct necmon_control *control = necmon_polled_control(i);

		KUNIT_ASSERT_NOT_NULL(test, control);
		KUNIT_EXPECT_TRUE(test, control->flags & NECMON_CTL_READ);
		if (i != NECMON_POLLED_POWER)
			KUNIT_EXPECT_EQ(test, necmon_polled_by_opcode(control->opcode), i);
	}
}

static struct kunit_case controls_cases[] = {
	TEST_TABLE_CASE(control_is_read),
	TEST_TABLE_CASE(control_is_written),
	KUNIT_CASE(every_row_is_found),
	KUNIT_CASE(what_is_read_can_be_written_back),
	KUNIT_CASE(every_name_reads_back_as_the_first_of_its_value),
	KUNIT_CASE(every_documented_input_has_a_name),
	KUNIT_CASE(each_polled_value_names_a_readable_parameter),
	{},
};

static struct kunit_suite controls_suite = {
	.name = "necmon_controls",
	.test_cases = controls_cases,
};

kunit_test_suite(controls_suite);
