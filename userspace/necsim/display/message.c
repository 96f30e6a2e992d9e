// SPDX-License-Identifier: GPL-2.0
#include "display/message.h"

int message_get_hex(const struct necmon_msg *msg, size_t offset, unsigned int digits)
{
	return offset + digits <= msg->len ? necmon_hex_get(msg->body + offset, digits) : -1;
}

int message_get_opcode(const struct necmon_msg *msg)
{
	return msg->type == NECMON_GET || msg->type == NECMON_SET ? message_get_hex(msg, 0, 4) : -1;
}

bool message_starts_with(const struct necmon_msg *msg, const char *prefix)
{
	size_t len = strlen(prefix);

	return len <= msg->len && !strncasecmp(prefix, (const char *)msg->body, len);
}

void message_put_hex(struct necmon_msg *msg, unsigned int digits, unsigned int value)
{
	necmon_hex_put(msg->body + msg->len, digits, value);
	msg->len += digits;
}

void message_put_pair(struct necmon_msg *msg, u8 byte)
{
	message_put_hex(msg, 2, byte);
}

void message_put_pairs(struct necmon_msg *msg, const u8 *bytes, size_t count)
{
	for (size_t i = 0; i < count; i++)
		message_put_pair(msg, bytes[i]);
}

void message_put_raw(struct necmon_msg *msg, const void *bytes, size_t count)
{
	memcpy(msg->body + msg->len, bytes, count);
	msg->len += count;
}

void message_put_string(struct necmon_msg *msg, const char *string)
{
	message_put_raw(msg, string, strlen(string));
}

void message_make_null(struct necmon_msg *msg)
{
	msg->type = NECMON_COMMAND_REPLY;
	msg->len = 0;
	message_put_string(msg, "BE");
}
