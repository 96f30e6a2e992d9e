// SPDX-License-Identifier: GPL-2.0
#include "fixture.h"

/* Longer than any wait that the transport imposes. */
#define WAIT_MAX_MS 300000

static atomic64_t fake_time;
static unsigned int drift_ms;

ktime_t fx_now(void)
{
	return atomic64_read(&fake_time);
}

void fx_drift(unsigned int ms)
{
	WRITE_ONCE(drift_ms, ms);
}

static ktime_t fake_clock(void)
{
	return atomic64_fetch_add(ms_to_ktime(READ_ONCE(drift_ms)), &fake_time);
}

static struct fixture *to_fixture(struct necmon_transport *tp)
{
	return container_of(tp, struct fixture, transport);
}

static size_t port_write(void *data, const u8 *bytes, size_t count)
{
	struct fixture *fx = data;

	count = min3(count, fx->room, sizeof(fx->out) - fx->out_len);
	memcpy(fx->out + fx->out_len, bytes, count);
	fx->out_len += count;
	return count;
}

static bool port_tx_pending(void *data)
{
	return ((struct fixture *)data)->tx_pending;
}

static bool port_tx_flush(void *data)
{
	struct fixture *fx = data;

	fx->flushes++;
	fx->tx_pending &= !fx->can_flush;
	return fx->can_flush;
}

static const struct necmon_backend_ops port_ops = { port_write, port_tx_pending, port_tx_flush };

static void ignore_request(struct necmon_transport *tp, const struct necmon_request *req)
{
}

static void ignore_stray(struct necmon_transport *tp, const struct necmon_msg *msg)
{
}

static void note_online(struct necmon_transport *tp, unsigned int id, bool online)
{
	to_fixture(tp)->online[id] = online;
}

static void note_urgent(struct necmon_transport *tp, const struct necmon_request *req, int err)
{
	to_fixture(tp)->urgent_err = err;
}

static void note_renumbered(struct necmon_transport *tp, unsigned int count)
{
	to_fixture(tp)->renumbered += count;
}

static const struct necmon_observer observer = {
	.sending = ignore_request,
	.answered = ignore_request,
	.stray = ignore_stray,
	.online = note_online,
	.urgent_done = note_urgent,
	.renumbered = note_renumbered,
};

int fx_init(struct kunit *test)
{
	struct fixture *fx = kunit_kzalloc(test, sizeof(*fx), GFP_KERNEL);

	if (!fx)
		return -ENOMEM;
	test->priv = fx;
	fx->room = NECMON_FRAME_MAX;
	fx->transport.backend_ops = &port_ops;
	fx->transport.backend_data = fx;
	fx->transport.clock = fake_clock;
	fx->transport.tunables[NECMON_INTERVAL_MS] = 600;
	fx->transport.tunables[NECMON_TIMEOUT_MS] = 1500;
	fx->transport.tunables[NECMON_RETRIES] = 2;
	fx->transport.tunables[NECMON_SETTLE_MS] = 1000;
	fx_drift(0);
	atomic64_set(&fake_time, NSEC_PER_SEC);
	necmon_transport_init(&fx->transport, &observer);
	necmon_transport_lock(&fx->transport);
	for (unsigned int id = 1; id <= 5; id++)
		necmon_link_alive(&fx->transport, id);
	necmon_transport_run_and_unlock(&fx->transport);
	atomic64_add(10LL * NSEC_PER_SEC, &fake_time);
	return 0;
}

void fx_exit(struct kunit *test)
{
	struct fixture *fx = test->priv;

	if (fx)
		necmon_transport_stop(&fx->transport);
}

void fx_tune(struct kunit *test, enum necmon_tunable tunable, u32 value)
{
	struct fixture *fx = test->priv;

	necmon_transport_lock(&fx->transport);
	fx->transport.tunables[tunable] = value;
	necmon_transport_mark_dirty(&fx->transport);
	necmon_transport_run_and_unlock(&fx->transport);
}

static void job_done(struct necmon_request *req, int err)
{
	container_of(req, struct job, req)->err = err;
}

static void job_extra_reply(struct necmon_request *req, const struct necmon_msg *reply)
{
	container_of(req, struct job, req)->extra_replies++;
}

struct job *fx_job(struct kunit *test, const char *text, unsigned int flags)
{
	struct job *job = kunit_kzalloc(test, sizeof(*job), GFP_KERNEL);

	KUNIT_ASSERT_NOT_NULL(test, job);
	job->req.msg = *test_msg(test, text);
	job->req.prio = necmon_msg_priority(&job->req.msg);
	job->req.flags = flags;
	job->req.done = job_done;
	if (flags & NECMON_REQ_RAW)
		job->req.extra_reply = job_extra_reply;
	return job;
}

int fx_submit(struct kunit *test, struct job *job)
{
	struct fixture *fx = test->priv;
	int err;

	job->err = FX_PENDING;
	necmon_transport_lock(&fx->transport);
	err = necmon_queue_submit(&fx->transport, &job->req);
	necmon_transport_run_and_unlock(&fx->transport);
	return err;
}

struct job *fx_request(struct kunit *test, const char *text, unsigned int flags)
{
	struct job *job = fx_job(test, text, flags);

	KUNIT_ASSERT_EQ(test, fx_submit(test, job), 0);
	return job;
}

struct job *fx_ask_sensor(struct kunit *test, u16 sensor, unsigned int flags)
{
	struct job *job = fx_job(test, "A0C 0279", flags);

	job->req.selection = sensor;
	KUNIT_ASSERT_EQ(test, fx_submit(test, job), 0);
	return job;
}

void fx_urgent(struct kunit *test, const char *text, bool may_yield, bool shutting_down)
{
	struct necmon_msg *msg = test_msg(test, text);
	struct fixture *fx = test->priv;
	struct necmon_transport *tp = &fx->transport;

	necmon_transport_lock(tp);
	fx->urgent_err = FX_PENDING;
	tp->urgent.msg = *msg;
	tp->urgent.at = 0;
	tp->urgent.may_yield = may_yield;
	tp->urgent.shutting_down = shutting_down;
	necmon_transport_mark_dirty(tp);
	necmon_transport_run_and_unlock(tp);
}

void fx_cancel(struct kunit *test, struct job *job)
{
	struct fixture *fx = test->priv;

	necmon_transport_lock(&fx->transport);
	necmon_queue_cancel(&fx->transport, &job->req);
	necmon_transport_run_and_unlock(&fx->transport);
}

/* Return: the size of the first frame on the line, or 0 until it is whole. */
static size_t frame_size(const struct fixture *fx)
{
	size_t size;

	if (fx->out_len < 7)
		return 0;
	size = hex_to_bin(fx->out[5]) * 16 + hex_to_bin(fx->out[6]) + 9;
	return size <= fx->out_len ? size : 0;
}

/* The transport runs only when it has asked to, so a timer that it forgot fails the test. */
bool fx_run_until(struct kunit *test, ktime_t limit)
{
	struct fixture *fx = test->priv;
	bool sent, due;

	do {
		if (READ_ONCE(fx->transport.flush_needed))
			flush_work(&fx->transport.work);
		necmon_transport_lock(&fx->transport);
		sent = frame_size(fx);
		due = !sent && fx->transport.wake_at <= limit;
		if (!sent)
			atomic64_set(&fake_time, min(fx->transport.wake_at, limit));
		if (due)
			necmon_transport_mark_dirty(&fx->transport);
		necmon_transport_run_and_unlock(&fx->transport);
	} while (due);
	return sent;
}

s64 fx_next_frame(struct kunit *test, struct necmon_msg *msg)
{
	struct fixture *fx = test->priv;
	u8 expected[NECMON_FRAME_MAX];
	ktime_t start = fx_now();
	bool well_framed;
	size_t size;

	KUNIT_ASSERT_TRUE_MSG(test, fx_run_until(test, ktime_add_ms(start, WAIT_MAX_MS)),
			      "no frame was sent");
	necmon_transport_lock(&fx->transport);
	size = frame_size(fx);
	msg->dest = fx->out[2];
	msg->source = fx->out[3];
	msg->type = fx->out[4];
	msg->len = size - NECMON_FRAME_OVERHEAD;
	memcpy(msg->body, fx->out + 8, msg->len);
	well_framed = test_frame(msg, expected) == size && !memcmp(expected, fx->out, size);
	fx->out_len -= size;
	memmove(fx->out, fx->out + size, fx->out_len);
	necmon_transport_run_and_unlock(&fx->transport);
	KUNIT_ASSERT_TRUE(test, well_framed);
	return ktime_ms_delta(fx_now(), start);
}

s64 fx_expect(struct kunit *test, const char *text)
{
	struct necmon_msg *expected = test_msg(test, text), msg;
	s64 waited = fx_next_frame(test, &msg);

	KUNIT_ASSERT_TRUE_MSG(test, necmon_msg_equal(&msg, expected), "sent %c%c%c %.*s, not %s",
			      msg.dest, msg.source, msg.type, msg.len, msg.body, text);
	return waited;
}

void fx_expect_silence(struct kunit *test, unsigned int ms)
{
	struct fixture *fx = test->priv;

	KUNIT_ASSERT_FALSE_MSG(test, fx_run_until(test, ktime_add_ms(fx_now(), ms)), "sent %*pE",
			       (int)fx->out_len, fx->out);
}

void fx_receive(struct kunit *test, const u8 *bytes, size_t count)
{
	struct fixture *fx = test->priv;

	necmon_transport_lock(&fx->transport);
	necmon_transport_rx(&fx->transport, bytes, count);
	necmon_transport_run_and_unlock(&fx->transport);
}

void fx_receive_hex(struct kunit *test, const char *hex)
{
	size_t count;
	u8 *bytes = test_bytes(test, hex, &count);

	fx_receive(test, bytes, count);
}

void fx_reply(struct kunit *test, const char *text)
{
	u8 frame[NECMON_FRAME_MAX];

	fx_receive(test, frame, test_frame(test_msg(test, text), frame));
}

u8 *fx_reply_after(struct kunit *test, unsigned int ms, u8 source, u8 type, const char *body)
{
	struct necmon_msg msg = { '0', source, type, strlen(body) };
	struct fixture *fx = test->priv;
	unsigned int slot = 0;

	while (slot < FX_DELAYED_MAX && fx->delayed[slot].size)
		slot++;
	KUNIT_ASSERT_LT(test, slot, FX_DELAYED_MAX);
	memcpy(msg.body, body, msg.len);
	fx->delayed[slot].at = ktime_add_ms(fx_now(), ms);
	fx->delayed[slot].size = test_frame(&msg, fx->delayed[slot].bytes);
	return fx->delayed[slot].bytes;
}

bool fx_step(struct kunit *test, unsigned int ms, struct necmon_msg *frame)
{
	ktime_t limit = ktime_add_ms(fx_now(), ms);
	struct fixture *fx = test->priv;
	typeof(&fx->delayed[0]) next = NULL;

	for (unsigned int i = 0; i < FX_DELAYED_MAX; i++) {
		if (fx->delayed[i].size && fx->delayed[i].at <= limit) {
			next = &fx->delayed[i];
			limit = next->at;
		}
	}
	if (fx_run_until(test, limit)) {
		fx_next_frame(test, frame);
		return true;
	}
	if (next) {
		fx_receive(test, next->bytes, next->size);
		next->size = 0;
	}
	return false;
}

s64 fx_exchange(struct kunit *test, const char *request, const char *reply)
{
	s64 waited = fx_expect(test, request);

	fx_reply(test, reply);
	return waited;
}

void fx_expect_value(struct kunit *test, const struct job *job, unsigned int value)
{
	char digits[5];

	snprintf(digits, sizeof(digits), "%04X", value);
	KUNIT_ASSERT_EQ(test, job->err, 0);
	KUNIT_EXPECT_MEMEQ(test, job->req.reply.body + 12, digits, 4);
}
