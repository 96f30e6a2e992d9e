// SPDX-License-Identifier: GPL-2.0
/* The port between the driver and necsim. It also stands in for necsim's event loop. */
#include "base/config.h"
#include "base/loop.h"
#include "line/bus.h"
#include "line/chain.h"
#include "line/port.h"
#include "line/counter.h"
#include "line/tx.h"
#include "simulation.h"

/* Beyond the delay that a fault adds: a display's latency, a split, and the time on the wire. */
#define REPLY_MS 1000

struct line line;

/* What the port has taken and not sent. */
static u8 held[2 * NECMON_FRAME_MAX];
static size_t held_count;

static struct hrtimer necsim_timer;
static struct work_struct necsim_work;

int64_t loop_now(void)
{
	return ktime_get();
}

/* Only control commands that the simulation never gives need these three. */

void loop_stop(void)
{
	kernel_bug("necsim cannot quit");
}

const char *port_name(void)
{
	return "virtual";
}

bool port_drop(void)
{
	return false;
}

/* A UART or an adapter may cut what it receives anywhere. */
size_t port_write(const u8 *bytes, size_t count)
{
	size_t first = one_in(8) ? between(1, count) : count;

	necmon_bus_lock(bus);
	line.received_at = ktime_get();
	necmon_transport_rx(&bus->transport, bytes, first);
	necmon_bus_run_and_unlock(bus);
	if (first < count)
		port_write(bytes + first, count - first);
	return count;
}

static void run_necsim(struct work_struct *work)
{
	static ktime_t job_due;
	bool had_job = ktime_get() >= job_due;
	ktime_t next;

	job_due = chain_run_jobs();
	for (unsigned int id = 1; had_job && id <= LAST_ID; id++)
		history_update(id);
	next = min(job_due, tx_send_due());
	tallies[TALLY_FAULTS] = counters.faults;
	if (next != NEVER)
		hrtimer_start(&necsim_timer, next, HRTIMER_MODE_ABS);
}

static enum hrtimer_restart necsim_is_due(struct hrtimer *timer)
{
	line_poke();
	return HRTIMER_NORESTART;
}

void line_poke(void)
{
	queue_work(system_freezable_wq, &necsim_work);
}

/* A display ignores half a frame. */
static void deliver(struct necmon_parser *parser, enum necmon_token token, size_t size)
{
	const struct necmon_msg *msg = &parser->msg;
	unsigned int target = necmon_addr_id(msg->dest);

	if (token != NECMON_TOKEN_FRAME)
		return;
	trace("  -> %s", message_text(msg));
	tallies[TALLY_FRAMES]++;
	pacing_before_frame(msg);
	writes_before_frame(msg);

	line.sent_at = max(line.sent_at, ktime_get()) + config_wire_time(size);
	if (!chain_take_answer(msg))
		bus_deliver(msg, line.sent_at);
	for_each_id(id) {
		if (!target || id == target)
			history_update(id);
	}

	writes_after_frame(msg);
	feeder_after_frame(msg);
	line_poke();
}

static struct necmon_parser far_end = { .sink = deliver };

static void send_held_bytes(void)
{
	u64 frames = tallies[TALLY_FRAMES];

	necmon_parser_feed(&far_end, held, held_count);
	necmon_parser_pause(&far_end);
	held_count = 0;
	if (tallies[TALLY_FRAMES] != frames)
		writes_port_is_empty();
}

static size_t take_bytes(void *data, const u8 *bytes, size_t count)
{
	check(!bus->transport.suspended && !bus->transport.stopped,
	      "the port is used while it is suspended or gone");
	count = min(count, sizeof(held) - held_count);
	if (line.port == PORT_IS_FULL)
		count = 0;
	else if (line.port == PORT_TRICKLES)
		count = one_in(2) ? 0 : min(count, between(1, 8));
	memcpy(held + held_count, bytes, count);
	held_count += count;
	if (line.port != PORT_IS_STUCK)
		send_held_bytes();
	return count;
}

static bool has_unsent_bytes(void *data)
{
	return held_count || ktime_get() < line.sent_at;
}

static bool drop_unsent_bytes(void *data)
{
	trace("the driver flushes the port");
	if (site.port_can_flush)
		held_count = 0;
	return site.port_can_flush;
}

const struct necmon_backend_ops line_ops = { take_bytes, has_unsent_bytes, drop_unsent_bytes };

bool line_may_hold_a_frame(void)
{
	return held_count || far_end.len || line.port != PORT_WORKS;
}

static void note_trouble(ktime_t *until, bool lasts)
{
	if (lasts)
		*until = KTIME_MAX;
	else if (*until == KTIME_MAX)
		*until = ktime_get();
}

void line_set_port(enum port_state port)
{
	static const char *const states[] = { "works", "trickles", "is full", "is stuck" };

	trace("the port %s", states[port]);
	line.port = port;
	if (port != PORT_IS_STUCK)
		send_held_bytes();
	note_trouble(&line.blocked_until, port != PORT_WORKS);
}

void line_set_faulty(bool is_faulty)
{
	note_trouble(&line.faulty_until, is_faulty);
}

void line_set_ignoring(bool is_ignoring)
{
	note_trouble(&line.ignoring_until, is_ignoring);
}

bool line_was_clean_for(u32 ms)
{
	return max(line.faulty_until, line.blocked_until) < ms_ago(ms);
}

u32 line_reply_age_ms(void)
{
	u32 oldest_ms = site.late_ms + REPLY_MS;

	return line_was_clean_for(oldest_ms + site.tunables[NECMON_CACHE_MS]) ? REPLY_MS :
										oldest_ms;
}

void line_init(void)
{
	INIT_WORK(&necsim_work, run_necsim);
	hrtimer_setup(&necsim_timer, necsim_is_due, CLOCK_MONOTONIC, HRTIMER_MODE_ABS);
}
