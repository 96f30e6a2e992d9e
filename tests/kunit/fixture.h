/* SPDX-License-Identifier: GPL-2.0 */
/*
 * A bus with the default tunables, on a fake line and a fake clock. Time passes only when a test
 * says so. Messages are spelled as for test_msg(); display 1 is 'A'.
 */
#ifndef NECMON_TEST_RIG_H
#define NECMON_TEST_RIG_H

#include "support.h"
#include "transport/transport.h"

#define RIG_PENDING   1
#define RIG_IN_FLIGHT 32

/**
 * struct rig - a test's private data
 * @bus: the bus
 * @room: how many bytes the line takes at a time
 * @backlog: the line claims to hold unsent bytes
 * @can_discard: it can forget them
 * @discards: how often it was told to forget them
 * @out: what it has taken and the test has not looked at
 * @out_len: how many bytes that is
 * @online: by ID, as the observer was last told
 * @flying: replies that are yet to arrive; a slot with no size is free
 */
struct rig {
	struct necmon_bus bus;
	size_t room;
	bool backlog;
	bool can_discard;
	unsigned int discards;
	u8 out[4 * NECMON_FRAME_MAX];
	size_t out_len;
	bool online[NECMON_ID_MAX + 1];
	struct {
		ktime_t at;
		size_t size;
		u8 bytes[32];
	} flying[RIG_IN_FLIGHT];
};

/**
 * struct job - a request
 * @req: the request
 * @err: its result, or %RIG_PENDING
 * @overheard: how many replies a broadcast has drawn
 */
struct job {
	struct necmon_request req;
	int err;
	unsigned int overheard;
};

/* A suite's init and exit. Displays 1 to 5 start online, and the line has long been quiet. */
int rig_init(struct kunit *test);
void rig_exit(struct kunit *test);

/* The fake clock. */
ktime_t rig_now(void);

/* From now on, so many ms pass whenever the bus looks at the clock. */
void rig_drift(unsigned int ms);

/* Change a tunable. */
void rig_tune(struct kunit *test, enum necmon_tunable tunable, u32 value);

/* Make a user's request, which lasts as long as the test; queue it; or do both. */
struct job *rig_job(struct kunit *test, const char *text, unsigned int flags);
int rig_submit(struct kunit *test, struct job *job);
struct job *rig_ask(struct kunit *test, const char *text, unsigned int flags);

/* Take a request back. */
void rig_cancel(struct kunit *test, struct job *job);

/* Let time pass until @limit, or until a whole frame has been sent. Return: true in that case. */
bool rig_run_until(struct kunit *test, ktime_t limit);

/* Wait for the next frame, whatever it is, and take it. Return: how long that took, in ms. */
s64 rig_take(struct kunit *test, struct necmon_msg *msg);

/* The same for a frame that has to be @text. */
s64 rig_expect(struct kunit *test, const char *text);

/* Let so many ms pass, in which no frame may be sent. */
void rig_quiet(struct kunit *test, unsigned int ms);

/* Have bytes arrive, now: any, hex pairs, or a framed message. */
void rig_receive(struct kunit *test, const u8 *bytes, size_t count);
void rig_hex(struct kunit *test, const char *hex);
void rig_reply(struct kunit *test, const char *text);

/* Have a reply arrive after so many ms. Return: its bytes, which may still be spoilt. */
u8 *rig_launch(struct kunit *test, unsigned int ms, u8 source, u8 type, const char *body);

/* Go on for so many ms, or to the next such reply or frame. Return: true for a frame. */
bool rig_step(struct kunit *test, unsigned int ms, struct necmon_msg *frame);

/* rig_expect(), then rig_reply(). */
s64 rig_exchange(struct kunit *test, const char *request, const char *reply);

/* Fail unless a request has succeeded, with this value in its reply. */
void rig_expect_value(struct kunit *test, const struct job *job, unsigned int value);

#define RIG_REPEAT NECMON_REQ_REPEATABLE
#define RIG_NULL   "0AB BE"

#define RIG_SUITE(suite, cases)                     \
	static struct kunit_suite suite##_suite = { \
		.name = "necmon_" #suite,           \
		.init = rig_init,                   \
		.exit = rig_exit,                   \
		.test_cases = cases,                \
	}

#endif
