// SPDX-License-Identifier: GPL-2.0
#include "controls/body.h"
#include "controls/asset_io.h"
#include "base/request.h"

int asset_io_read(const struct monitor *monitor, u32 flags, struct text *text)
{
	struct necmon_msg whole = {}, reply;

	for (unsigned int offset = 0; offset < ASSET_SIZE && whole.len == offset;
	     offset += ASSET_PIECE) {
		const char *piece = (const char *)reply.body + NECMON_CODE_DIGITS;
		struct necmon_msg request = request_build(NECMON_WIRE_ASSET_READ, 2, offset);
		size_t len;
		int err;

		necmon_msg_append(&request, 2, ASSET_PIECE);
		err = request_send(monitor, &request, flags | NECMON_F_FRESH, &reply);
		if (err || reply.len < NECMON_CODE_DIGITS)
			return err ?: -EBADMSG;
		len = strnlen(piece, MIN(reply.len - NECMON_CODE_DIGITS, ASSET_PIECE));
		memcpy(whole.body + whole.len, piece, len);
		whole.len += len;
	}
	*text = body_text(&whole, 0);
	return 0;
}

static int holds_text(const struct monitor *monitor, void *wanted)
{
	struct text now;

	return asset_io_read(monitor, 0, &now) ?: !strcmp(now.s, ((struct text *)wanted)->s);
}

int asset_io_write(const struct monitor *monitor, const char *padded)
{
	struct text wanted;
	int err = 0;

	necmon_text_clean((const u8 *)padded, ASSET_SIZE, wanted.s, sizeof(wanted.s));
	/* A piece that drew no reply may have been taken, so the next is sent too. */
	for (unsigned int offset = 0; offset < ASSET_SIZE && (!err || err == -ETIMEDOUT);
	     offset += ASSET_PIECE) {
		struct necmon_msg reply,
			request = request_build(NECMON_WIRE_ASSET_WRITE, 2, offset);

		memcpy(request.body + request.len, padded + offset, ASSET_PIECE);
		request.len += ASSET_PIECE;
		err = request_send(monitor, &request, 0, &reply) ?: err;
	}
	return request_confirm(monitor, err, holds_text, &wanted);
}
