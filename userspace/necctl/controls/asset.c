// SPDX-License-Identifier: GPL-2.0
/* asset: read or write the asset text. */
#include "controls/asset.h"

#include "base/fail.h"
#include "base/job.h"
#include "base/report.h"
#include "base/request.h"
#include "base/targets.h"
#include "controls/reply.h"
#include "subcommands.h"

int asset_read(const struct monitor *monitor, u32 flags, const char **text)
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
	*text = reply_text(&whole, 0);
	return 0;
}

struct written {
	const char *wanted;
	const char *now;
};

static int holds_text(const struct monitor *monitor, void *context)
{
	struct written *written = context;

	return asset_read(monitor, 0, &written->now) ?: !strcmp(written->now, written->wanted);
}

static int read_asset(const struct monitor *monitor, const void *context)
{
	const char *text;
	int err = fail_if(monitor, asset_read(monitor, 0, &text), "asset");

	(void)context;
	if (!err)
		report_string(report_monitor(monitor), "asset", text);
	return err;
}

/* All ASSET_SIZE bytes are written, so that nothing of a longer text remains. */
static int write_asset(const struct monitor *monitor, const void *context)
{
	const char *padded = context;
	struct written written = { .wanted = text_clean(padded, ASSET_SIZE), .now = "" };
	int err = 0;

	job_expect(2 * ASSET_SIZE / ASSET_PIECE, NULL);
	/* A piece that drew no reply may have been taken, so the next is sent too. */
	for (unsigned int offset = 0; offset < ASSET_SIZE && (!err || err == -ETIMEDOUT);
	     offset += ASSET_PIECE) {
		struct necmon_msg reply,
			request = request_build(NECMON_WIRE_ASSET_WRITE, 2, offset);

		memcpy(request.body + request.len, padded + offset, ASSET_PIECE);
		request.len += ASSET_PIECE;
		err = request_send(monitor, &request, 0, &reply) ?: err;
	}
	err = request_confirm(monitor, err, holds_text, &written);
	if (err == -EIO)
		return fail_kept(monitor, "asset", padded, written.now);
	if (!fail_if(monitor, err, "asset"))
		report_string(report_monitor(monitor), "asset", padded);
	return err;
}

static int asset(const struct args *args)
{
	const char *text = args->words[0];
	char padded[ASSET_SIZE + 1] = {};

	if (!text) {
		report_layout(LAYOUT_VALUES);
		return foreach_selected(args, 0, read_asset, NULL);
	}
	for (size_t i = 0; text[i]; i++) {
		if (text[i] < ' ' || text[i] > '~')
			return fail_usage("character %zu of the text is not printable ASCII",
					  i + 1);
		if (i == ASSET_SIZE)
			return fail_usage("a display holds %d characters, and this text has %zu",
					  ASSET_SIZE, strlen(text));
		padded[i] = text[i];
	}
	return foreach_selected(args, TARGETS_LOCK, write_asset, padded);
}

const struct subcommand cmd_asset = {
	.name = "asset",
	.usage = "[TEXT]",
	.summary = "read or write the asset text",
	.help = "Read or write a display's asset text: up to 64 printable ASCII characters.\n\n"
		"  necctl -m 3 asset 'Lobby, left of the door'",
	.options = OPTIONS(&opt_bus, &opt_monitor, &opt_verify, &opt_no_verify),
	.max = 1,
	.verbatim = true,
	.run = asset,
};
