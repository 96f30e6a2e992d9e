// SPDX-License-Identifier: GPL-2.0
#include "fixture.h"

/* Longer than any wait that the bus imposes. */
#define PATIENCE_MS 300000

static atomic64_t fake_time;
static unsigned int drift_ms;

ktime_t rig_now(void)
{
	return atomic64_read(&fake_time);
}

void rig_drift(unsigned int ms)
{
	WRITE_ONCE(drift_ms, ms);
}

static ktime_t line_clock(void)
{
	return atomic64_fetch_add(ms_to_ktime(READ_ONCE(drift_ms)), &fake_time);
}

static struct rig *to_rig(struct necmon_bus *bus)
{
	return container_of(bus, struct rig, bus);
}

static size_t line_write(struct necmon_bus *bus, const u8 *bytes, size_t count)
{
	struct rig *rig = to_rig(bus);

	count = min3(count, rig->room, sizeof(rig->out) - rig->out_len);
	memcpy(rig->out + rig->out_len, bytes, count);
	rig->out_len += count;
	return count;
}

static bool line_backlog(struct necmon_bus *bus)
{
	return to_rig(bus)->backlog;
}

static bool line_discard(struct necmon_bus *bus)
{
	struct rig *rig = to_rig(bus);

	rig->discards++;
	rig->backlog &= !rig->can_discard;
	return rig->can_discard;
}

static const struct necmon_line_ops line = { line_write, line_backlog, line_discard, line_clock };

static void ignore_request(struct necmon_bus *bus, const struct necmon_request *req)
{
}

static void ignore_stray(struct necmon_bus *bus, const struct necmon_msg *msg)
{
}

static void note_online(struct necmon_bus *bus, unsigned int id, bool online)
{
	to_rig(bus)->online[id] = online;
}

static const struct necmon_observer observer = {
	.sending = ignore_request,
	.answered = ignore_request,
	.stray = ignore_stray,
	.online = note_online,
};

int rig_init(struct kunit *test)
{
	struct rig *rig = kunit_kzalloc(test, sizeof(*rig), GFP_KERNEL);

	if (!rig)
		return -ENOMEM;
	test->priv = rig;
	rig->room = NECMON_FRAME_MAX;
	rig->bus.line = &line;
	rig->bus.tunables[NECMON_INTERVAL_MS] = 600;
	rig->bus.tunables[NECMON_TIMEOUT_MS] = 1500;
	rig->bus.tunables[NECMON_RETRIES] = 2;
	rig->bus.tunables[NECMON_SETTLE_MS] = 1000;
	rig_drift(0);
	atomic64_set(&fake_time, NSEC_PER_SEC);
	necmon_bus_init(&rig->bus, &observer);
	for (unsigned int id = 1; id <= 5; id++)
		necmon_peer_alive(&rig->bus, id);
	atomic64_add(10LL * NSEC_PER_SEC, &fake_time);
	return 0;
}

void rig_exit(struct kunit *test)
{
	struct rig *rig = test->priv;

	if (rig)
		necmon_bus_stop(&rig->bus);
}

void rig_tune(struct kunit *test, enum necmon_tunable tunable, u32 value)
{
	struct rig *rig = test->priv;

	necmon_bus_lock(&rig->bus);
	rig->bus.tunables[tunable] = value;
	necmon_bus_kick(&rig->bus);
	necmon_bus_unlock(&rig->bus);
}

static void job_done(struct necmon_request *req, int err)
{
	container_of(req, struct job, req)->err = err;
}

static void job_overheard(struct necmon_request *req, const struct necmon_msg *reply)
{
	container_of(req, struct job, req)->overheard++;
}

struct job *rig_job(struct kunit *test, const char *text, unsigned int flags)
{
	struct job *job = kunit_kzalloc(test, sizeof(*job), GFP_KERNEL);

	KUNIT_ASSERT_NOT_NULL(test, job);
	job->req.msg = *test_msg(test, text);
	job->req.class = necmon_msg_class(&job->req.msg);
	job->req.flags = flags;
	job->req.done = job_done;
	if (flags & NECMON_REQ_RAW)
		job->req.overheard = job_overheard;
	return job;
}

int rig_submit(struct kunit *test, struct job *job)
{
	struct rig *rig = test->priv;
	int err;

	job->err = RIG_PENDING;
	necmon_bus_lock(&rig->bus);
	err = necmon_queue_submit(&rig->bus, &job->req);
	necmon_bus_unlock(&rig->bus);
	return err;
}

struct job *rig_ask(struct kunit *test, const char *text, unsigned int flags)
{
	struct job *job = rig_job(test, text, flags);

	KUNIT_ASSERT_EQ(test, rig_submit(test, job), 0);
	return job;
}

void rig_cancel(struct kunit *test, struct job *job)
{
	struct rig *rig = test->priv;

	necmon_bus_lock(&rig->bus);
	necmon_queue_cancel(&rig->bus, &job->req);
	necmon_bus_unlock(&rig->bus);
}

/* Return: the size of the first frame on the line, or 0 until it is whole. */
static size_t frame_size(const struct rig *rig)
{
	size_t size;

	if (rig->out_len < 7)
		return 0;
	size = hex_to_bin(rig->out[5]) * 16 + hex_to_bin(rig->out[6]) + 9;
	return size <= rig->out_len ? size : 0;
}

/* The bus runs only when it has asked to, so a wake-up that it forgot fails the test. */
bool rig_run_until(struct kunit *test, ktime_t limit)
{
	struct rig *rig = test->priv;
	bool sent, due;

	do {
		if (READ_ONCE(rig->bus.stalled))
			flush_work(&rig->bus.work);
		necmon_bus_lock(&rig->bus);
		sent = frame_size(rig);
		due = !sent && rig->bus.wake_at <= limit;
		if (!sent)
			atomic64_set(&fake_time, min(rig->bus.wake_at, limit));
		if (due)
			necmon_bus_kick(&rig->bus);
		necmon_bus_unlock(&rig->bus);
	} while (due);
	return sent;
}

s64 rig_take(struct kunit *test, struct necmon_msg *msg)
{
	struct rig *rig = test->priv;
	u8 expected[NECMON_FRAME_MAX];
	ktime_t start = rig_now();
	bool well_framed;
	size_t size;

	KUNIT_ASSERT_TRUE_MSG(test, rig_run_until(test, ktime_add_ms(start, PATIENCE_MS)),
			      "no frame was sent");
	necmon_bus_lock(&rig->bus);
	size = frame_size(rig);
	msg->dest = rig->out[2];
	msg->source = rig->out[3];
	msg->type = rig->out[4];
	msg->len = size - NECMON_FRAME_OVERHEAD;
	memcpy(msg->body, rig->out + 8, msg->len);
	well_framed = test_frame(msg, expected) == size && !memcmp(expected, rig->out, size);
	rig->out_len -= size;
	memmove(rig->out, rig->out + size, rig->out_len);
	necmon_bus_unlock(&rig->bus);
	KUNIT_ASSERT_TRUE(test, well_framed);
	return ktime_ms_delta(rig_now(), start);
}

s64 rig_expect(struct kunit *test, const char *text)
{
	struct necmon_msg *expected = test_msg(test, text), msg;
	s64 waited = rig_take(test, &msg);

	KUNIT_ASSERT_TRUE_MSG(test, necmon_msg_equal(&msg, expected), "sent %c%c%c %.*s, not %s",
			      msg.dest, msg.source, msg.type, msg.len, msg.body, text);
	return waited;
}

void rig_quiet(struct kunit *test, unsigned int ms)
{
	struct rig *rig = test->priv;

	KUNIT_ASSERT_FALSE_MSG(test, rig_run_until(test, ktime_add_ms(rig_now(), ms)), "sent %*pE",
			       (int)rig->out_len, rig->out);
}

void rig_receive(struct kunit *test, const u8 *bytes, size_t count)
{
	struct rig *rig = test->priv;

	necmon_bus_lock(&rig->bus);
	necmon_bus_receive(&rig->bus, bytes, count);
	necmon_bus_unlock(&rig->bus);
}

void rig_hex(struct kunit *test, const char *hex)
{
	size_t count;
	u8 *bytes = test_bytes(test, hex, &count);

	rig_receive(test, bytes, count);
}

void rig_reply(struct kunit *test, const char *text)
{
	u8 frame[NECMON_FRAME_MAX];

	rig_receive(test, frame, test_frame(test_msg(test, text), frame));
}

u8 *rig_launch(struct kunit *test, unsigned int ms, u8 source, u8 type, const char *body)
{
	struct necmon_msg msg = { '0', source, type, strlen(body) };
	struct rig *rig = test->priv;
	unsigned int slot = 0;

	while (slot < RIG_IN_FLIGHT && rig->flying[slot].size)
		slot++;
	KUNIT_ASSERT_LT(test, slot, RIG_IN_FLIGHT);
	memcpy(msg.body, body, msg.len);
	rig->flying[slot].at = ktime_add_ms(rig_now(), ms);
	rig->flying[slot].size = test_frame(&msg, rig->flying[slot].bytes);
	return rig->flying[slot].bytes;
}

bool rig_step(struct kunit *test, unsigned int ms, struct necmon_msg *frame)
{
	ktime_t limit = ktime_add_ms(rig_now(), ms);
	struct rig *rig = test->priv;
	typeof(&rig->flying[0]) next = NULL;

	for (unsigned int i = 0; i < RIG_IN_FLIGHT; i++) {
		if (rig->flying[i].size && rig->flying[i].at <= limit) {
			next = &rig->flying[i];
			limit = next->at;
		}
	}
	if (rig_run_until(test, limit)) {
		rig_take(test, frame);
		return true;
	}
	if (next) {
		rig_receive(test, next->bytes, next->size);
		next->size = 0;
	}
	return false;
}

s64 rig_exchange(struct kunit *test, const char *request, const char *reply)
{
	s64 waited = rig_expect(test, request);

	rig_reply(test, reply);
	return waited;
}

void rig_expect_value(struct kunit *test, const struct job *job, unsigned int value)
{
	char digits[5];

	snprintf(digits, sizeof(digits), "%04X", value);
	KUNIT_ASSERT_EQ(test, job->err, 0);
	KUNIT_EXPECT_MEMEQ(test, job->req.reply.body + 12, digits, 4);
}
