// SPDX-License-Identifier: GPL-2.0
/* Frames in hex. The input is tried as such a text, and is also made into one. */
#include "raw/raw.h"
#include "fuzz.h"

static void check_text(const char *text)
{
	struct necmon_msg msg, again;
	const char *why = "";
	bool lacks_cr;

	if (hex_parse(text, &lacks_cr, &msg, &why))
		assert(*why);
	else
		assert(!hex_parse(hex_format(&msg), NULL, &again, &why) &&
		       necmon_msg_equal(&msg, &again));
}

/* The first byte chooses a notation; the rest is the body. */
static void check_body(const uint8_t *data, size_t size)
{
	static const char *const around[][2] = {
		{ "", "" },  { "", " " },   { "0x", "," }, { "0X", "" },
		{ "$", "" }, { "\\x", "" }, { "", "h " },
	};
	struct necmon_msg msg = { NECMON_ADDR_ID(1), NECMON_ADDR_HOST, NECMON_COMMAND, 0, {} }, got;
	const char *const *style = around[data[0] % ARRAY_SIZE(around)];
	char text[NECMON_FRAME_MAX * sizeof("0x00,")], *at = text;
	u8 frame[NECMON_FRAME_MAX];
	const char *why;

	msg.len = MIN(size - 1, NECMON_BODY_MAX);
	memcpy(msg.body, data + 1, msg.len);
	size = necmon_frame_encode(&msg, frame);
	for (size_t i = 0; i < size; i++)
		at += sprintf(at, data[0] & 0x80 ? "%s%02x%s" : "%s%02X%s", style[0], frame[i],
			      style[1]);
	assert(!hex_parse(text, NULL, &got, &why) && necmon_msg_equal(&msg, &got));
}

static void fuzz(const uint8_t *data, size_t size)
{
	char *text = fuzz_string(data, size);

	check_text(text);
	if (size)
		check_body(data, size);
	free(text);
}
