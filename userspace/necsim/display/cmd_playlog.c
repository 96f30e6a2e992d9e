// SPDX-License-Identifier: GPL-2.0
/* The commands of proof of play: a log of what the display has shown. */
#include "display/cmd.h"
#include "display/playlog.h"

#define MODE_ERASE     2
#define RESULT_ALREADY 2
#define M_RANGE_MAX    100

static enum response mode_write(struct exchange *ex)
{
	struct playlog *log = &ex->display->playlog;
	u8 mode = ex->args[0];

	if (mode == log->running) {
		message_put_pair(ex->reply, RESULT_ALREADY);
		return model_is(ex->display->model, G3) ? RESPONSE_NULL : RESPONSE_REPLY;
	}
	if (mode == MODE_ERASE) {
		playlog_fill(log, 0);
		log->error = 0;
	} else if (mode < MODE_ERASE) {
		log->running = mode;
	}
	return cmd_status(ex, mode <= MODE_ERASE);
}

static enum response newest_read(struct exchange *ex)
{
	const struct playlog *log = &ex->display->playlog;

	playlog_put_record(log, playlog_count(log), ex->reply);
	return RESPONSE_REPLY;
}

static enum response status_read(struct exchange *ex)
{
	const struct playlog *log = &ex->display->playlog;

	message_put_pair(ex->reply, log->error);
	message_put_hex(ex->reply, 4, playlog_count(log));
	message_put_hex(ex->reply, 4, log->capacity);
	message_put_pair(ex->reply, log->running);
	return RESPONSE_REPLY;
}

/* A range that cannot be served whole draws one reply, with an error. */
static enum response range_read(struct exchange *ex)
{
	const struct playlog *log = &ex->display->playlog;
	u32 first = cmd_word(ex, 0), last = cmd_word(ex, 2);
	bool ok = first && first <= last && last <= playlog_count(log);

	if (model_is(ex->display->model, M_SERIES) && last - first >= M_RANGE_MAX)
		ok = false;
	playlog_put_record(log, ok ? first + ex->replies : 0, ex->reply);
	return ok && first + ex->replies < last ? RESPONSE_MORE : RESPONSE_REPLY;
}

const struct cmd cmd_playlog_table[] = {
	{ "CA1500", "CB1500", .handle = mode_write, .args = 1, .only = FROM_G3 },
	{ "CA1501", "CB1501", .handle = newest_read, .only = FROM_G3 },
	{ "CA1502", "CB1502", .handle = status_read, .only = FROM_G3 },
	{ "CA1503", "CB1503", .handle = range_read, .args = 4, .only = G3 | G4 },
	{ "CA1503", "CB1503", .handle = range_read, .args = 4, .only = M_SERIES,
	  .in_standby = true },
	{},
};
