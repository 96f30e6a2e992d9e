// SPDX-License-Identifier: GPL-2.0
/* The commands that read and write the asset data: bytes that a display stores for its owner. */
#include "display/cmd.h"

/* The most that one request may read or write. */
#define CHUNK_MAX 32

static enum response asset_read(struct exchange *ex)
{
	size_t offset = ex->args[0], count = ex->args[1];

	if (count > CHUNK_MAX || offset + count > ASSET_SIZE)
		return RESPONSE_NULL;
	message_put_raw(ex->reply, ex->display->asset.bytes + offset, count);
	return RESPONSE_REPLY;
}

/* The data follow the offset as raw bytes. The reply is a status and the whole request. */
static enum response asset_write(struct exchange *ex)
{
	size_t data_at = strlen(ex->cmd->code) + 2;
	size_t offset = ex->args[0], count = ex->request->len - data_at;
	struct blob *asset = &ex->display->asset;
	bool ok = offset + count <= ASSET_SIZE;

	if (count > CHUNK_MAX)
		return RESPONSE_NULL;
	if (ok) {
		memcpy(asset->bytes + offset, ex->request->body + data_at, count);
		asset->len = ASSET_SIZE;
		while (asset->len && !asset->bytes[asset->len - 1])
			asset->len--;
	}
	message_put_pair(ex->reply, !ok);
	message_put_raw(ex->reply, ex->request->body, ex->request->len);
	return RESPONSE_REPLY;
}

const struct cmd cmd_asset_table[] = {
	{ "C00B", "C10B", .handle = asset_read, .args = 2 },
	{ "C00E", "", .handle = asset_write, .args = 1, .raw_tail = true },
	{},
};
