// SPDX-License-Identifier: GPL-2.0
#include <linux/module.h>

#include "support.h"

u8 *test_bytes(struct kunit *test, const char *hex, size_t *count)
{
	u8 *bytes = kunit_kzalloc(test, strlen(hex) / 2 + 1, GFP_KERNEL);

	KUNIT_ASSERT_NOT_NULL(test, bytes);
	for (*count = 0; *hex; hex = skip_spaces(hex + 2))
		KUNIT_ASSERT_EQ(test, hex2bin(&bytes[(*count)++], hex, 1), 0);
	return bytes;
}

struct necmon_msg *test_msg(struct kunit *test, const char *text)
{
	struct necmon_msg *msg = kunit_kzalloc(test, sizeof(*msg), GFP_KERNEL);

	KUNIT_ASSERT_NOT_NULL(test, msg);
	msg->dest = *text++;
	msg->source = *text++;
	msg->type = *text++;
	for (; *text; text++) {
		if (*text != ' ')
			msg->body[msg->len++] = *text;
	}
	return msg;
}

size_t test_frame(const struct necmon_msg *msg, u8 *frame)
{
	size_t size = sprintf(frame, "\0010%c%c%c%02X\002", msg->dest, msg->source, msg->type,
			      msg->len + 2);
	u8 check = 0;

	memcpy(frame + size, msg->body, msg->len);
	size += msg->len;
	frame[size++] = 0x03;
	for (size_t i = 1; i < size; i++)
		check ^= frame[i];
	frame[size++] = check;
	frame[size++] = 0x0d;
	return size;
}

unsigned int test_number(const u8 *digits)
{
	u8 bytes[2];

	return hex2bin(bytes, (const char *)digits, 2) ? UINT_MAX : bytes[0] << 8 | bytes[1];
}

void test_expect_msg(struct kunit *test, const struct necmon_msg *msg,
		     const struct necmon_msg *expected)
{
	if (memcmp(msg, expected, offsetof(struct necmon_msg, body) + expected->len))
		KUNIT_FAIL(test, "got %02x %02x %c \"%*pE\", not %02x %02x %c \"%*pE\"", msg->dest,
			   msg->source, msg->type, msg->len, msg->body, expected->dest,
			   expected->source, expected->type, expected->len, expected->body);
}

MODULE_DESCRIPTION("KUnit tests for necmon");
MODULE_LICENSE("GPL");
