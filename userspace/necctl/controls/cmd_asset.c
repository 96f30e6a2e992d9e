// SPDX-License-Identifier: GPL-2.0
/* asset: read or write the asset text. */
#include "subcommands.h"
#include "base/job.h"
#include "controls/body.h"
#include "controls/asset_io.h"
#include "base/fail.h"
#include "base/report.h"
#include "base/foreach.h"

static int read_asset(const struct monitor *monitor, const void *context)
{
	struct text text;
	int err = fail_if(monitor, asset_io_read(monitor, 0, &text), "asset");

	(void)context;
	if (!err)
		report_string(report_monitor(monitor), "asset", text.s);
	return err;
}

static int write_asset(const struct monitor *monitor, const void *padded)
{
	struct text now;
	int err;

	job_expect(2 * ASSET_SIZE / ASSET_PIECE, NULL);
	err = asset_io_write(monitor, padded);
	if (err == -EIO && !asset_io_read(monitor, 0, &now))
		return fail_kept(monitor, "asset", padded, now.s);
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
	.options = TAKES_TARGETS | TAKES_VERIFY,
	.max = 1,
	.verbatim = true,
	.run = asset,
};
