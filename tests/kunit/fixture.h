/* SPDX-License-Identifier: GPL-2.0 */
/*
 * A transport with the default tunables, on a fake port and a fake clock. Time passes only when a
 * test says so. Messages are written as for test_msg(); display 1 is 'A'.
 */
#ifndef NECMON_TEST_FIXTURE_H
#define NECMON_TEST_FIXTURE_H

#include "support.h"
#include "transport/transport.h"

#define FX_PENDING     1
#define FX_DELAYED_MAX 32

/* A test's private data. */
struct fixture {
	struct necmon_transport transport;
	size_t room; /* how many bytes the port takes at a time */
	bool tx_pending; /* the port claims to hold unsent bytes */
	bool can_flush;
	unsigned int flushes;
	u8 out[4 * NECMON_FRAME_MAX]; /* what the port has taken and the test has not looked at */
	size_t out_len;
	bool online[NECMON_IDS]; /* as the observer was last told */
	int urgent_err; /* how the last urgent request ended */
	unsigned int renumbered; /* the sum of the counts that the observer was told */
	/* Replies that are yet to arrive. A slot with no size is free. */
	struct {
		ktime_t at;
		size_t size;
		u8 bytes[32];
	} delayed[FX_DELAYED_MAX];
};

struct job {
	struct necmon_request req;
	int err; /* its result, or FX_PENDING */
	unsigned int extra_replies;
};

/* A suite's init and exit. Displays 1 to 5 start online, and the line has long been quiet. */
int fx_init(struct kunit *test);
void fx_exit(struct kunit *test);

ktime_t fx_now(void);

/* From now on, so many ms pass whenever the transport reads the clock. */
void fx_drift(unsigned int ms);

void fx_tune(struct kunit *test, enum necmon_tunable tunable, u32 value);

/* Make a user's request, which lasts as long as the test; queue it; or do both. */
struct job *fx_job(struct kunit *test, const char *text, unsigned int flags);
int fx_submit(struct kunit *test, struct job *job);
struct job *fx_request(struct kunit *test, const char *text, unsigned int flags);

/* Queue a read of one of display 1's temperatures. */
struct job *fx_ask_sensor(struct kunit *test, u16 sensor, unsigned int flags);

/* Make @text the urgent request, due at once. */
void fx_urgent(struct kunit *test, const char *text, bool may_yield, bool shutting_down);

void fx_cancel(struct kunit *test, struct job *job);

/* Let time pass until @limit, or until a whole frame has been sent. Return: true in that case. */
bool fx_run_until(struct kunit *test, ktime_t limit);

/* Wait for the next frame, whatever it is, and take it. Return: how long that took, in ms. */
s64 fx_next_frame(struct kunit *test, struct necmon_msg *msg);

/* The same for a frame that has to be @text. */
s64 fx_expect(struct kunit *test, const char *text);

/* Let so many ms pass, in which no frame may be sent. */
void fx_expect_silence(struct kunit *test, unsigned int ms);

/* Have bytes arrive, now: any, hex pairs, or a framed message. */
void fx_receive(struct kunit *test, const u8 *bytes, size_t count);
void fx_receive_hex(struct kunit *test, const char *hex);
void fx_reply(struct kunit *test, const char *text);

/* Have a reply arrive after so many ms. Return: its bytes, which may still be spoilt. */
u8 *fx_reply_after(struct kunit *test, unsigned int ms, u8 source, u8 type, const char *body);

/* Go on for so many ms, or to the next such reply or frame. Return: true for a frame. */
bool fx_step(struct kunit *test, unsigned int ms, struct necmon_msg *frame);

/* fx_expect(), then fx_reply(). */
s64 fx_exchange(struct kunit *test, const char *request, const char *reply);

/* Fail unless a request has succeeded, with this value in its reply. */
void fx_expect_value(struct kunit *test, const struct job *job, unsigned int value);

#define FX_REPEAT NECMON_REQ_REPEATABLE
#define FX_NULL	  "0AB BE"

/* Call a function of the transport under its lock, and then let the transport run. */
#define FX_LOCKED(test, function, ...)                                                      \
	do {                                                                                \
		struct necmon_transport *tp = &((struct fixture *)(test)->priv)->transport; \
		necmon_transport_lock(tp);                                                  \
		function(tp, __VA_ARGS__);                                                  \
		necmon_transport_run_and_unlock(tp);                                        \
	} while (0)

#define FX_SUITE(suite, cases)                      \
	static struct kunit_suite suite##_suite = { \
		.name = "necmon_" #suite,           \
		.init = fx_init,                    \
		.exit = fx_exit,                    \
		.test_cases = cases,                \
	}

#endif
