// SPDX-License-Identifier: GPL-2.0
#include "lib/body.h"
#include "monitor/asset_io.h"
#include "monitor/request.h"

int asset_io_read(const struct monitor *monitor, struct text *text)
{
	struct necmon_msg whole = {}, reply;

	for (unsigned int offset = 0; offset < ASSET_SIZE && whole.len == offset;
	     offset += ASSET_PIECE) {
		const char *piece = (const char *)reply.body + BODY_FIELDS;
		size_t len;
		int err;

		err = request_read(monitor,
				   text_format(CMD_ASSET_READ "%02X%02X", offset, ASSET_PIECE).s,
				   &reply);
		if (err || reply.len < BODY_FIELDS)
			return err ?: -EBADMSG;
		len = strnlen(piece, MIN(reply.len - BODY_FIELDS, ASSET_PIECE));
		memcpy(whole.body + whole.len, piece, len);
		whole.len += len;
	}
	*text = body_text(&whole, 0);
	return 0;
}
