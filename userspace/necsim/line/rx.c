// SPDX-License-Identifier: GPL-2.0
/*
 * A pty or a socket delivers a whole request at once. Each byte is given the time at which it
 * would have been over on a real line, and the reply is timed from that.
 */
#include "base/config.h"
#include "base/loop.h"
#include "line/bus.h"
#include "line/log.h"
#include "line/rx.h"
#include "line/tx.h"

#define FRAME_TIMEOUT (10 * NS_PER_S)

/* More than the parser can hold back. */
#define HISTORY 512

/**
 * struct arrival - a byte that the parser has not accounted for yet
 * @quiet_since: the end of the last byte before it, in either direction; 0 if there was none
 * @start: when it came in
 * @end: when it was over
 * @byte: its value
 */
struct arrival {
	int64_t quiet_since;
	int64_t start;
	int64_t end;
	u8 byte;
};

/* Bytes for one line of the log. */
struct run {
	int64_t start;
	int64_t end;
	size_t count;
	u8 bytes[NECMON_FRAME_MAX];
};

static struct arrival history[HISTORY];
static unsigned int received, parsed;
static int64_t last_end;
static struct run run;

static void end_run(void)
{
	if (run.count)
		log_bytes(run.start, run.end, "rx", run.bytes, run.count);
	run.count = 0;
}

static void extend_run(size_t count)
{
	while (count--) {
		const struct arrival *arrival = &history[parsed++ % HISTORY];

		if (run.count == sizeof(run.bytes))
			end_run();
		if (!run.count)
			run.start = arrival->start;
		run.end = arrival->end;
		run.bytes[run.count++] = arrival->byte;
	}
}

static void check_gap(const struct arrival *first)
{
	if (settings.interval && first->quiet_since &&
	    first->start - first->quiet_since <= settings.interval * NS_PER_MS)
		log_short_gap(first->quiet_since, first->start);
}

static void on_token(struct necmon_parser *parser, enum necmon_token token, size_t size)
{
	if (token != NECMON_TOKEN_FRAME) {
		counters[COUNT_RX_JUNK] += size;
		extend_run(size);
		if (token == NECMON_TOKEN_BAD_CHECK)
			chain_damaged(&parser->msg, last_end);
		return;
	}
	counters[COUNT_RX_FRAMES]++;
	end_run();
	check_gap(&history[parsed % HISTORY]);
	extend_run(size);
	end_run();
	chain_request(&parser->msg, run.end);
}

static struct necmon_parser parser = { .sink = on_token };

void receive(const u8 *bytes, size_t count)
{
	int64_t now = loop_now(), last_sent = transmit_last(), byte_time = wire_time(1);

	counters[COUNT_RX_BYTES] += count;
	for (size_t i = 0; i < count; i++) {
		struct arrival *arrival = &history[received++ % HISTORY];

		arrival->quiet_since = last_end > last_sent ? last_end : last_sent;
		arrival->start = now;
		last_end = (last_end > now ? last_end : now) + byte_time;
		arrival->end = last_end;
		arrival->byte = bytes[i];
		necmon_parser_feed(&parser, &bytes[i], 1);
	}
	necmon_parser_pause(&parser);
	end_run();
}

void receive_flush(void)
{
	necmon_parser_flush(&parser);
	end_run();
}

int64_t receive_expire(void)
{
	if (parser.len && loop_now() >= last_end + FRAME_TIMEOUT)
		receive_flush();
	return parser.len ? last_end + FRAME_TIMEOUT : NEVER;
}
