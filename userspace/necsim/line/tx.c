// SPDX-License-Identifier: GPL-2.0
#include <stdlib.h>

#include "base/config.h"
#include "base/loop.h"
#include "line/counter.h"
#include "line/log.h"
#include "line/port.h"
#include "line/tx.h"

#define QUEUE_MAX 4096

/* Bytes that are written in one piece. The queue is sorted by @start. */
struct burst {
	struct burst *next;
	int64_t start;
	size_t count;
	u8 bytes[];
};

static struct burst *queue;
static unsigned int queued;

/* When the last burst should have ended. The next is timed from it, so delays do not add up. */
static int64_t free_at;
static int64_t last_sent;

void tx_queue(int64_t start, const u8 *bytes, size_t count)
{
	struct burst **place = &queue, *burst;

	if (!count)
		return;
	burst = queued < QUEUE_MAX ? malloc(sizeof(*burst) + count) : NULL;
	if (!burst) {
		counters.tx_lost += count;
		return;
	}
	while (*place && (*place)->start <= start)
		place = &(*place)->next;
	burst->next = *place;
	burst->start = start;
	burst->count = count;
	memcpy(burst->bytes, bytes, count);
	*place = burst;
	queued++;
}

static void dequeue(size_t sent)
{
	struct burst *burst = queue;

	counters.tx_bytes += sent;
	counters.tx_lost += burst->count - sent;
	queue = burst->next;
	queued--;
	free(burst);
}

int64_t tx_send_due(void)
{
	while (queue) {
		int64_t start = queue->start > free_at ? queue->start : free_at;
		int64_t end = start + config_wire_time(queue->count), now = loop_now();

		if (end > now)
			return end;
		free_at = end;
		last_sent = now;
		log_bytes(start, now, "tx", queue->bytes, queue->count);
		dequeue(port_write(queue->bytes, queue->count));
	}
	return NEVER;
}

int64_t tx_last_time(void)
{
	return last_sent;
}

void tx_discard(void)
{
	while (queue)
		dequeue(0);
}
