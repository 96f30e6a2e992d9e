// SPDX-License-Identifier: GPL-2.0
#include <err.h>

#include "base/config.h"
#include "base/loop.h"
#include "line/bus.h"
#include "line/chain.h"
#include "line/counter.h"
#include "line/log.h"
#include "line/rx.h"
#include "line/tx.h"

#define FRAME_TIMEOUT (10 * NS_PER_S)

/* More than the parser can buffer, which is one frame. */
#define PENDING_MAX 512

struct rx_byte {
	int64_t quiet_since; /* the end of the byte before it, in either direction; 0 if none */
	int64_t start; /* when it was read from the port */
	int64_t end; /* when it would have been complete on a real line */
	u8 byte;
};

/* Collects one frame, or a stretch of junk, for the log. */
struct log_line {
	int64_t start;
	int64_t end;
	size_t count;
	u8 bytes[NECMON_FRAME_MAX];
};

/* A ring of the bytes that the parser has been given but has not yet reported as frame or junk. */
static struct rx_byte pending[PENDING_MAX];
static unsigned int received, parsed;
static int64_t last_end;
static struct log_line log_line;

static void flush_log_line(void)
{
	if (log_line.count)
		log_bytes(log_line.start, log_line.end, "rx", log_line.bytes, log_line.count);
	log_line.count = 0;
}

static void add_to_log_line(size_t count)
{
	while (count--) {
		const struct rx_byte *rx_byte = &pending[parsed++ % PENDING_MAX];

		if (log_line.count == sizeof(log_line.bytes))
			flush_log_line();
		if (!log_line.count)
			log_line.start = rx_byte->start;
		log_line.end = rx_byte->end;
		log_line.bytes[log_line.count++] = rx_byte->byte;
	}
}

static void check_gap(const struct rx_byte *first, u32 interval)
{
	int64_t gap = first->start - first->quiet_since;

	if (!interval || !first->quiet_since || gap > interval * NS_PER_MS)
		return;
	counters.short_gaps++;
	warnx("packet interval broken: a request came after %.3f ms, not more than %u ms",
	      (double)gap / NS_PER_MS, interval);
	log_short_gap(first->quiet_since, first->start);
}

static void on_token(struct necmon_parser *parser, enum necmon_token token, size_t size)
{
	if (token != NECMON_TOKEN_FRAME) {
		counters.rx_junk += size;
		add_to_log_line(size);
		if (token == NECMON_TOKEN_BAD_CHECK)
			bus_deliver_bad_check(&parser->msg, last_end);
		return;
	}
	counters.rx_frames++;
	flush_log_line();
	check_gap(&pending[parsed % PENDING_MAX], bus_interval(&parser->msg));
	add_to_log_line(size);
	flush_log_line();
	if (!chain_take_answer(&parser->msg))
		bus_deliver(&parser->msg, log_line.end);
}

static struct necmon_parser parser = { .sink = on_token };

void rx_feed(const u8 *bytes, size_t count)
{
	int64_t now = loop_now(), last_sent = tx_last_time(), byte_time = config_wire_time(1);

	counters.rx_bytes += count;
	for (size_t i = 0; i < count; i++) {
		struct rx_byte *rx_byte = &pending[received++ % PENDING_MAX];

		rx_byte->quiet_since = last_end > last_sent ? last_end : last_sent;
		rx_byte->start = now;
		last_end = (last_end > now ? last_end : now) + byte_time;
		rx_byte->end = last_end;
		rx_byte->byte = bytes[i];
		necmon_parser_feed(&parser, &bytes[i], 1);
	}
	necmon_parser_pause(&parser);
	flush_log_line();
}

void rx_flush(void)
{
	necmon_parser_flush(&parser);
	flush_log_line();
}

int64_t rx_check_timeout(void)
{
	if (parser.len && loop_now() >= last_end + FRAME_TIMEOUT)
		rx_flush();
	return parser.len ? last_end + FRAME_TIMEOUT : NEVER;
}
