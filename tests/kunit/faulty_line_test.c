// SPDX-License-Identifier: GPL-2.0
/*
 * A seeded property of the transport: with many clients on a line that drops, delays, damages and adds
 * to replies, every request ends and no answer is wrong.
 */
#include <linux/prandom.h>

#include "fixture.h"

#define DISPLAYS 2
#define SENSORS	 3
#define CLIENTS	 12
#define REQUESTS 1500

enum operation {
	READ_SENSOR,
	READ_LEVEL,
	WRITE_LEVEL,
	OPERATIONS
};

struct client {
	struct job *job;
	enum operation operation;
	unsigned int id;
	/* Levels only rise, so an answer below what had been acknowledged before is stale. */
	unsigned int at_least;
};

struct world {
	struct rnd_state random;
	struct client clients[CLIENTS];
	struct {
		unsigned int sensor, level, acknowledged;
	} displays[DISPLAYS + 1];
	unsigned int next_level, asked, right;
};

static unsigned int random_below(struct world *world, unsigned int sides)
{
	return prandom_u32_state(&world->random) % sides;
}

static unsigned int temperature(unsigned int id, unsigned int sensor)
{
	return id * 16 + sensor;
}

static void answer(struct kunit *test, struct world *world, const struct necmon_msg *msg)
{
	unsigned int id = msg->dest - 0x40, opcode = test_number(msg->body), value;
	typeof(&world->displays[0]) display = &world->displays[id];
	unsigned int fault = random_below(world, 20), late = 1000 + random_below(world, 3400);
	char body[17];

	if (fault < 2) {
		fx_reply_after(test, fault ? late : 40, msg->dest, 'B', "BE");
		return;
	}
	if (msg->type == 'E')
		*(opcode == 0x0278 ? &display->sensor :
				     &display->level) = test_number(msg->body + 4);
	value = opcode == 0x0010 ? display->level : display->sensor;
	if (opcode == 0x0279)
		value = temperature(id, display->sensor);
	snprintf(body, sizeof(body), "00%04X00FFFF%04X", opcode, value);

	if (fault == 2)
		fx_reply_after(test, 40, msg->dest, msg->type + 1, body)[23] ^= 1;
	else if (fault == 3 || fault == 4)
		fx_reply_after(test, late, msg->dest, msg->type + 1, body);
	else if (fault != 5)
		fx_reply_after(test, 40, msg->dest, msg->type + 1, body);
	if (fault == 6) {
		body[12] = 'F';
		fx_reply_after(test, 20, 'Z', msg->type + 1, body);
	}
}

static void check(struct kunit *test, struct world *world, struct client *client)
{
	const struct necmon_request *req = &client->job->req;
	typeof(&world->displays[0]) display = &world->displays[client->id];
	unsigned int value = test_number(req->reply.body + 12);

	if (client->operation == READ_SENSOR) {
		KUNIT_ASSERT_EQ(test, value, temperature(client->id, req->selection));
	} else if (client->operation == READ_LEVEL) {
		KUNIT_ASSERT_GE(test, value, client->at_least);
		KUNIT_ASSERT_LE(test, value, display->level);
	} else {
		KUNIT_ASSERT_GE(test, display->level, test_number(req->msg.body + 4));
		display->acknowledged = max(display->acknowledged, test_number(req->msg.body + 4));
	}
	world->right++;
}

static void ask(struct kunit *test, struct world *world, struct client *client)
{
	struct necmon_request *req = &client->job->req;
	char body[9];

	client->id = 1 + random_below(world, DISPLAYS);
	client->operation = random_below(world, OPERATIONS);
	client->at_least = world->displays[client->id].acknowledged;
	snprintf(body, sizeof(body), "%s%04X", client->operation == READ_SENSOR ? "0279" : "0010",
		 ++world->next_level);

	req->msg.dest = 0x40 + client->id;
	req->msg.type = client->operation == WRITE_LEVEL ? 'E' : 'C';
	req->msg.len = client->operation == WRITE_LEVEL ? 8 : 4;
	memcpy(req->msg.body, body, req->msg.len);
	req->prio = necmon_msg_priority(&req->msg);
	req->selection = client->operation == READ_SENSOR ? 1 + random_below(world, SENSORS) : 0;
	req->flags = random_below(world, 4) ? FX_REPEAT : 0;
	if (client->operation == WRITE_LEVEL && random_below(world, 2))
		req->flags |= NECMON_REQ_MERGEABLE;
	world->asked++;
	KUNIT_ASSERT_EQ(test, fx_submit(test, client->job), 0);
}

/* Return: whether any client is still waiting. */
static bool run_clients(struct kunit *test, struct world *world)
{
	bool waiting = false;

	for (struct client *client = world->clients; client < world->clients + CLIENTS; client++) {
		if (!client->job->err) {
			check(test, world, client);
			client->job->err = -EALREADY;
		}
		if (client->job->err != FX_PENDING && world->asked < REQUESTS)
			ask(test, world, client);
		waiting |= client->job->err == FX_PENDING;
	}
	return waiting || world->asked < REQUESTS;
}

static const struct {
	const char *what;
	u32 seed, interval_ms;
} runs[] = {
	{ "paced", 1, 600 },
	{ "unpaced", 2, 0 },
	{ "unpaced again", 3, 0 },
};

TEST_TABLE(no_answer_is_wrong, runs, what)
{
	struct world *world = kunit_kzalloc(test, sizeof(*world), GFP_KERNEL);
	ktime_t give_up = ktime_add_ms(fx_now(), REQUESTS * 10000);
	struct necmon_msg msg;

	KUNIT_ASSERT_NOT_NULL(test, world);
	prandom_seed_state(&world->random, row->seed);
	fx_tune(test, NECMON_INTERVAL_MS, row->interval_ms);
	for (unsigned int i = 0; i < CLIENTS; i++) {
		world->clients[i].job = fx_job(test, "A0C 0010", 0);
		world->clients[i].job->err = -EALREADY;
	}
	while (run_clients(test, world)) {
		KUNIT_ASSERT_LT(test, fx_now(), give_up);
		if (fx_step(test, 1000, &msg))
			answer(test, world, &msg);
	}
	KUNIT_EXPECT_GT(test, world->right, REQUESTS * 3 / 4);
}

static struct kunit_case cases[] = { TEST_TABLE_CASE(no_answer_is_wrong), {} };

FX_SUITE(faulty_line, cases);
kunit_test_suite(faulty_line_suite);
