/* SPDX-License-Identifier: GPL-2.0 */
/* The value of a command: bytes that go over the line as hex pairs. */
#ifndef NECMON_LIB_PAYLOAD_H
#define NECMON_LIB_PAYLOAD_H

#include "base/text.h"

#define PAYLOAD_MAX 40

/* @bytes is zero from @len on. */
struct payload {
	u8 len;
	u8 bytes[PAYLOAD_MAX];
};

/* The caller sees to it that there is room. */
static inline void payload_add(struct payload *payload, u8 byte)
{
	payload->bytes[payload->len++] = byte;
}

/* Takes the body from @offset on, up to @limit bytes. False if that is not hex pairs. */
static inline bool payload_decode(const struct necmon_msg *msg, unsigned int offset,
				  unsigned int limit, struct payload *payload)
{
	*payload = (struct payload){};
	for (; offset < msg->len && payload->len < limit; offset += 2) {
		int byte = necmon_msg_field(msg, offset, 2);

		if (byte < 0)
			return false;
		payload_add(payload, byte);
	}
	return true;
}

#endif
