// SPDX-License-Identifier: GPL-2.0
/*
 * Seeded properties of writes, against displays that are off, warming up, late, mute and dead, on a
 * port that may get stuck:
 *
 * - A write that succeeded has been carried out.
 * - No write is carried out after it has failed, unless its error said that it might be.
 * - A write with one try is sent once.
 * - A broadcast reaches no display while that is busy, if the display loses no frames.
 * - Every request ends within the bound in docs/bus.md.
 */
#include <linux/moduleparam.h>
#include <linux/prandom.h>

#include "fake_display.h"

#define DISPLAYS 3
#define CLIENTS	 6
#define REQUESTS 400

/* For a request, and for each one that ends while it waits. */
#define BOUND_MS 270000
/* With this many clients, a request that so many others pass is starving. */
#define PASSED_MAX 100

enum operation {
	READ_LEVEL,
	READ_POWER,
	SET_LEVEL,
	SET_INPUT,
	SWITCH_ON,
	SWITCH_OFF,
	PRESS_KEY,
	OPERATIONS
};

/* @id is 0 for a broadcast. @ended_before is how many requests had ended when this one began. */
struct client {
	struct job *job;
	struct necmon_msg msg;
	enum operation operation;
	unsigned int id, value, order, ended_before, frames, keys;
	ktime_t asked_at;
	bool waiting;
};

/* While the port is stuck it holds @held, for @holder if that still waits. */
struct world {
	struct rnd_state random;
	struct client clients[CLIENTS];
	struct fake_display displays[DISPLAYS + 1];
	bool lossy[DISPLAYS + 1];
	bool sticks;
	struct necmon_msg held;
	struct client *holder;
	ktime_t held_since;
	ktime_t held_until;
	unsigned int asked, ended, succeeded;
};

static unsigned int random_below(struct world *world, unsigned int sides)
{
	return prandom_u32_state(&world->random) % sides;
}

static void make_display(struct world *world, unsigned int id)
{
	world->displays[id] = (struct fake_display){
		.standby = random_below(world, 3),
		.silent_ms = random_below(world, 2) * random_below(world, 4000),
		.null_ms = random_below(world, 14000),
		.tells_power = random_below(world, 2),
		.mute = !random_below(world, 4),
		.dead = id == DISPLAYS && !random_below(world, 3),
		.power = random_below(world, 2) ? FAKE_ON : FAKE_OFF,
	};
	world->lossy[id] = random_below(world, 2);
}

static void ask(struct kunit *test, struct world *world, struct client *client)
{
	static const char *const formats[OPERATIONS] = {
		"C0010",       "A01D6",	      "E0010%04X",   "E0060%04X",
		"AC203D60001", "AC203D60004", "AC210001703",
	};
	struct necmon_request *req = &client->job->req;
	struct necmon_msg *msg = &client->msg;
	char text[16];

	*client = (struct client){
		.job = client->job,
		.operation = random_below(world, OPERATIONS),
		.id = 1 + random_below(world, DISPLAYS),
		.order = ++world->asked,
		.ended_before = world->ended,
		.asked_at = fx_now(),
		.waiting = true,
	};
	if (client->operation == SWITCH_OFF && random_below(world, 2))
		client->operation = SET_LEVEL;
	if (client->operation >= SET_LEVEL && !random_below(world, 6))
		client->id = 0;
	client->value = client->order;
	msg->len = snprintf(text, sizeof(text), formats[client->operation], client->value) - 1;
	memcpy(msg->body, text + 1, msg->len);
	msg->dest = client->id ? 0x40 + client->id : '*';
	msg->source = '0';
	msg->type = text[0];

	req->msg = *msg;
	req->prio = necmon_msg_priority(msg);
	req->flags = client->operation != PRESS_KEY && random_below(world, 5) ? FX_REPEAT : 0;
	KUNIT_ASSERT_EQ(test, fx_submit(test, client->job), 0);
}

static void check_success(struct kunit *test, struct world *world, const struct client *client)
{
	const struct fake_display *display = &world->displays[client->id];

	world->succeeded++;
	if (client->operation >= SET_LEVEL)
		KUNIT_ASSERT_GT(test, client->frames, 0);
	if (!client->id)
		return;
	if (client->operation == SET_LEVEL)
		KUNIT_ASSERT_EQ(test, display->level, client->value);
	else if (client->operation == SET_INPUT)
		KUNIT_ASSERT_EQ(test, display->input, client->value);
	else if (client->operation == SWITCH_ON)
		KUNIT_ASSERT_EQ(test, display->power, FAKE_ON);
	else if (client->operation == SWITCH_OFF)
		KUNIT_ASSERT_EQ(test, display->power, FAKE_OFF);
	else if (client->operation == PRESS_KEY)
		KUNIT_ASSERT_EQ(test, client->keys, 1);
}

static void check(struct kunit *test, struct world *world, struct client *client)
{
	unsigned int passed = world->ended - client->ended_before;
	int err = client->job->err;

	KUNIT_ASSERT_LE(test, ktime_ms_delta(fx_now(), client->asked_at), (passed + 1) * BOUND_MS);
	KUNIT_ASSERT_LE(test, passed, PASSED_MAX);
	if (err == FX_PENDING)
		return;
	client->waiting = false;
	world->ended++;
	/* While a repeat is stuck, the late reply to an earlier try may come. */
	if (world->holder == client) {
		KUNIT_ASSERT_TRUE_MSG(test, err == -EINPROGRESS || (!err && client->frames > 1),
				      "error %d after %u frames", err, client->frames);
		world->holder = NULL;
	}
	if (!err)
		check_success(test, world, client);
}

/* Writes to one address keep their order, so a frame is that of the oldest that it equals. */
static struct client *find_sender(struct kunit *test, struct world *world,
				  const struct necmon_msg *msg)
{
	struct client *sender = NULL;

	if (msg->type == 'C' || (msg->type == 'A' && msg->body[0] == '0'))
		return NULL;
	for (struct client *client = world->clients; client < world->clients + CLIENTS; client++) {
		if (client->waiting && necmon_msg_equal(&client->msg, msg) &&
		    (!sender || client->order < sender->order))
			sender = client;
	}
	KUNIT_ASSERT_NOT_NULL_MSG(test, sender, "nobody waits for %.*s", msg->len, msg->body);
	sender->frames++;
	if (!(sender->job->req.flags & FX_REPEAT))
		KUNIT_ASSERT_EQ(test, sender->frames, 1);
	return sender;
}

/* A reply that is late by more than three timeouts cannot be told from any other. */
static void deliver(struct kunit *test, struct world *world, const struct necmon_msg *msg,
		    struct client *sender, bool may_be_late)
{
	for (unsigned int id = 1; id <= DISPLAYS; id++) {
		struct fake_display *display = &world->displays[id];
		unsigned int fault = world->lossy[id] ? random_below(world, 8) : 2,
			     keys = display->keys;

		if ((msg->dest != 0x40 + id && msg->dest != '*') || !fault)
			continue;
		if (msg->dest == '*' && !world->lossy[id] && !world->sticks &&
		    display->power == FAKE_ON)
			KUNIT_ASSERT_FALSE_MSG(test, fake_is_busy(display), "display %u", id);
		fake_respond(test, display, id, msg,
			     fault == 1 && may_be_late ? 1000 + random_below(world, 3400) : 40);
		if (sender)
			sender->keys += display->keys - keys;
	}
}

static void unstick(struct kunit *test, struct world *world)
{
	struct fixture *fx = test->priv;

	WRITE_ONCE(fx->tx_pending, false);
	deliver(test, world, &world->held, world->holder, false);
	world->holder = NULL;
}

static void send(struct kunit *test, struct world *world, const struct necmon_msg *msg)
{
	struct client *sender = find_sender(test, world, msg);
	struct fixture *fx = test->priv;

	/* Only the late reply to an earlier try can end an exchange whose frame is stuck. */
	if (fx->tx_pending) {
		KUNIT_ASSERT_GE_MSG(test, fx->transport.last_answer_at, world->held_since,
				    "a frame went into a port that is stuck");
		KUNIT_ASSERT_TRUE(test,
				  necmon_msg_equal(&fx->transport.last_answered, &world->held));
		unstick(test, world);
	}
	if (!world->sticks || random_below(world, 30)) {
		deliver(test, world, msg, sender, true);
		return;
	}
	world->held = *msg;
	world->holder = sender;
	world->held_since = fx->transport.exchange.main.sent_at;
	world->held_until = ktime_add_ms(fx_now(), random_below(world, 15000));
	WRITE_ONCE(fx->tx_pending, true);
}

/* Return: whether any client is waiting, or has more to ask. */
static bool advance(struct kunit *test, struct world *world)
{
	struct fixture *fx = test->priv;
	bool sent, waiting = false;
	struct necmon_msg msg;

	sent = fx_step(test, 500, &msg);
	for (struct client *client = world->clients; client < world->clients + CLIENTS; client++) {
		if (client->waiting)
			check(test, world, client);
		waiting |= client->waiting;
	}
	if (sent) {
		send(test, world, &msg);
		return true;
	}
	if (fx->tx_pending && fx_now() >= world->held_until)
		unstick(test, world);
	for (struct client *client = world->clients; client < world->clients + CLIENTS; client++) {
		if (!client->waiting && world->asked < REQUESTS && !random_below(world, 4)) {
			ask(test, world, client);
			waiting = true;
		}
	}
	return waiting || world->asked < REQUESTS;
}

static const struct {
	const char *what;
	u32 seed, interval_ms;
	bool sticks;
} runs[] = {
	{ "paced", 1, 600 },
	{ "unpaced", 1001, 0 },
	{ "paced, on a port that sticks", 2001, 600, true },
	{ "unpaced, on a port that sticks", 3001, 0, true },
};

static unsigned int seeds = 4;
module_param(seeds, uint, 0444);
MODULE_PARM_DESC(seeds, "How many seeds each kind of random run of writes gets");

static void run_seed(struct kunit *test, struct world *world)
{
	for (unsigned int id = 1; id <= DISPLAYS; id++) {
		make_display(world, id);
		FX_LOCKED(test, necmon_link_set_has_monitor, id, true);
	}
	for (unsigned int i = 0; i < CLIENTS; i++)
		world->clients[i].job = fx_job(test, "A0C 0010", 0);
	while (advance(test, world))
		cond_resched();
	KUNIT_EXPECT_GT(test, world->succeeded, REQUESTS / 8);
}

TEST_TABLE(every_outcome_is_true, runs, what)
{
	for (u32 seed = row->seed; seed < row->seed + seeds; seed++) {
		struct world *world = kunit_kzalloc(test, sizeof(*world), GFP_KERNEL);

		KUNIT_ASSERT_NOT_NULL(test, world);
		kunit_info(test, "seed %u\n", seed);
		fx_exit(test);
		KUNIT_ASSERT_EQ(test, fx_init(test), 0);
		fx_tune(test, NECMON_INTERVAL_MS, row->interval_ms);
		prandom_seed_state(&world->random, seed);
		world->sticks = row->sticks;
		run_seed(test, world);
	}
}

static struct kunit_case cases[] = { TEST_TABLE_CASE(every_outcome_is_true), {} };

FX_SUITE(write_outcomes, cases);
kunit_test_suite(write_outcomes_suite);
