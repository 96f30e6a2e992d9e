// SPDX-License-Identifier: GPL-2.0
#include "transport/transport.h"

#include "codec/match.h"
#include "compat.h"
#include "trace.h"
#include "transport/tunables.h"

/* A gap this long ends a frame. No sender pauses as long within one, even behind a USB adapter. */
#define PAUSE_MS 50

#define LIMITS(NAME, name, initial, low, high, ...) { .min = (low), .max = (high) },

static const struct {
	u32 min;
	u32 max;
} limits[NECMON_TUNABLES] = { NECMON_TUNABLE_TABLE(LIMITS) };

int necmon_tunable_check(enum necmon_tunable tunable, u32 value)
{
	if (value < limits[tunable].min)
		return -EINVAL;
	return value > limits[tunable].max ? -ERANGE : 0;
}

/* A second reply to one request suggests that two displays have the same monitor ID. */
static bool necmon_is_doubled_reply(const struct necmon_transport *tp, const struct necmon_msg *msg)
{
	return tp->last_answer_at &&
	       tp->now < ktime_add_ms(tp->last_answer_at, tp->tunables[NECMON_TIMEOUT_MS]) &&
	       necmon_reply_match(&tp->last_answered, msg) != NECMON_MATCH_NONE;
}

static void necmon_rx_frame(struct necmon_transport *tp, const struct necmon_msg *msg)
{
	unsigned int id = necmon_addr_id(msg->source);
	enum necmon_stat counter = NECMON_STAT_RX_STRAY;

	trace_necmon_frame_received(tp->number, msg);
	if (necmon_exchange_rx_notice(tp, msg)) {
		tp->stats[NECMON_STAT_RX_FRAMES]++;
		return;
	}
	if (msg->source == NECMON_ADDR_HOST) {
		tp->stats[NECMON_STAT_RX_ECHOES]++;
		return;
	}
	tp->stats[NECMON_STAT_RX_FRAMES]++;
	if (!tp->links[id].has_monitor)
		necmon_answers_reset(tp);
	if (necmon_exchange_rx(tp, msg))
		return;

	necmon_answers_reset(tp);
	if (necmon_late_reply_matches(tp, msg)) {
		counter = NECMON_STAT_RX_LATE;
		if (id)
			necmon_link_alive(tp, id);
	} else if (necmon_is_doubled_reply(tp, msg) && !tp->links[id].doubled_replies++) {
		necmon_transport_warn(tp, "a doubled reply from ID %u; do two displays share it?\n",
				      id);
	}
	tp->stats[counter]++;
	if (id)
		tp->observer->stray(tp, msg);
}

static void necmon_rx_token(struct necmon_parser *parser, enum necmon_token token, size_t size)
{
	struct necmon_transport *tp = container_of(parser, struct necmon_transport, parser);

	if (token == NECMON_TOKEN_FRAME) {
		tp->last_frame_rx = tp->last_rx;
		necmon_rx_frame(tp, &parser->msg);
		return;
	}
	trace_necmon_discard(tp->number, token, size);
	necmon_answers_reset(tp);
	if (token == NECMON_TOKEN_NOISE) {
		tp->stats[NECMON_STAT_RX_NOISE_BYTES] += size;
		return;
	}
	tp->stats[NECMON_STAT_RX_ERRORS]++;
	if (token == NECMON_TOKEN_BAD_CHECK)
		tp->stats[NECMON_STAT_RX_BAD_CHECK]++;
	else
		tp->stats[NECMON_STAT_RX_BAD_LENGTH]++;
	necmon_exchange_rx_damaged(tp, parser->msg.source);
}

void necmon_transport_rx(struct necmon_transport *tp, const u8 *bytes, size_t count)
{
	lockdep_assert_held(&tp->lock);
	if (tp->stopped)
		return;
	necmon_transport_mark_dirty(tp);
	tp->last_rx = tp->now;
	tp->parser_idle = false;
	necmon_parser_feed(&tp->parser, bytes, count);
}

static void necmon_transport_run_once(struct necmon_transport *tp)
{
	necmon_queue_run_callbacks(tp);
	tp->dirty = false;
	tp->wake_at = KTIME_MAX;
	if (tp->stopped || tp->suspended)
		return;

	if (tp->parser.len && !tp->parser_idle &&
	    !necmon_defer_until(tp, ktime_add_ms(tp->last_rx, PAUSE_MS))) {
		tp->parser_idle = true;
		necmon_parser_pause(&tp->parser);
	}
	if (tp->flush_needed)
		queue_work(system_freezable_wq, &tp->work);
	else
		necmon_exchange_advance(tp);
}

/* It is an hrtimer because a jiffies timer would stretch each packet interval by up to 5%. */
static void necmon_transport_arm_timer(struct necmon_transport *tp)
{
	ktime_t delay;

	if (tp->wake_at == KTIME_MAX) {
		hrtimer_try_to_cancel(&tp->timer);
		return;
	}
	/* The time may have passed meanwhile, and a negative delay would mean "never". */
	delay = max_t(ktime_t, tp->wake_at - tp->clock(), 0);
	hrtimer_start(&tp->timer, delay, HRTIMER_MODE_REL);
}

void necmon_transport_run_and_unlock(struct necmon_transport *tp)
{
	lockdep_assert_held(&tp->lock);
	if (tp->dirty) {
		while (tp->dirty)
			necmon_transport_run_once(tp);
		necmon_transport_arm_timer(tp);
	}
	mutex_unlock(&tp->lock);
}

static void necmon_transport_work(struct work_struct *work)
{
	struct necmon_transport *tp = container_of(work, struct necmon_transport, work);

	necmon_transport_lock(tp);
	if (tp->flush_needed && !tp->stopped && !tp->suspended) {
		bool flushed;

		/* A pty's flush takes a lock that its receive path holds while it takes ours. */
		mutex_unlock(&tp->lock);
		flushed = tp->backend_ops->tx_flush(tp->backend_data);
		necmon_transport_lock(tp);
		tp->flushed = flushed;
		tp->flush_needed = false;
	}
	necmon_transport_mark_dirty(tp);
	necmon_transport_run_and_unlock(tp);
}

void necmon_transport_suspend(struct necmon_transport *tp, bool suspended)
{
	lockdep_assert_held(&tp->lock);
	necmon_transport_mark_dirty(tp);
	tp->suspended = suspended;
	necmon_exchange_drop_selection(tp);
}

void necmon_transport_wake(struct necmon_transport *tp)
{
	queue_work(system_freezable_wq, &tp->work);
}

static enum hrtimer_restart necmon_transport_timer(struct hrtimer *timer)
{
	necmon_transport_wake(container_of(timer, struct necmon_transport, timer));
	return HRTIMER_NORESTART;
}

void necmon_transport_init(struct necmon_transport *tp, const struct necmon_observer *observer)
{
	mutex_init(&tp->lock);
	hrtimer_setup(&tp->timer, necmon_transport_timer, CLOCK_MONOTONIC, HRTIMER_MODE_REL);
	INIT_WORK(&tp->work, necmon_transport_work);
	INIT_LIST_HEAD(&tp->queue.waiting);
	INIT_LIST_HEAD(&tp->queue.finished);
	tp->observer = observer;
	if (!tp->clock) {
		tp->clock = ktime_get;
		tp->clock_step = hrtimer_resolution;
	}
	tp->parser.sink = necmon_rx_token;
	tp->wake_at = KTIME_MAX;
	tp->urgent.at = KTIME_MAX;
	necmon_pacing_init(tp);
	/* The port's last user may have only just sent a frame, so wait one interval. */
	tp->tx_end = tp->clock();
}

void necmon_transport_stop(struct necmon_transport *tp)
{
	necmon_transport_lock(tp);
	tp->stopped = true;
	necmon_queue_abort(tp, 0);
	necmon_transport_run_and_unlock(tp);

	hrtimer_cancel(&tp->timer);
	cancel_work_sync(&tp->work);
}
