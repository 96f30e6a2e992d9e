// SPDX-License-Identifier: GPL-2.0
/* Properties of the parser on random streams: any frame, cut anywhere, amid any noise. */
#include <linux/prandom.h>

#include "codec/reply.h"
#include "support.h"

#define ROUNDS	    300
#define FRAMES_MAX  4
#define NOISE_MAX   NECMON_FRAME_MAX
#define STREAM_SIZE (FRAMES_MAX * (NOISE_MAX + NECMON_FRAME_MAX))

/* Fixed, since by rare chance noise and the bytes behind it pass an 8-bit check. */
#define SEED 1

/* A random stream, and what the parser made of it. */
struct trial {
	struct rnd_state random;
	unsigned int round;
	u8 stream[STREAM_SIZE];
	size_t size;
	struct necmon_msg sent[FRAMES_MAX];
	size_t sent_count;
	struct necmon_parser parser;
	struct necmon_msg found[FRAMES_MAX];
	size_t found_count; /* even those for which there was no room */
	size_t used; /* the bytes that its tokens took */
};

static void collect(struct necmon_parser *parser, enum necmon_token token, size_t size)
{
	struct trial *trial = container_of(parser, struct trial, parser);

	trial->used += size;
	if (token == NECMON_TOKEN_FRAME && trial->found_count++ < FRAMES_MAX)
		trial->found[trial->found_count - 1] = parser->msg;
}

static int trial_init(struct kunit *test)
{
	struct trial *trial = kunit_kzalloc(test, sizeof(*trial), GFP_KERNEL);

	if (!trial)
		return -ENOMEM;
	prandom_seed_state(&trial->random, SEED);
	trial->parser.sink = collect;
	test->priv = trial;
	return 0;
}

static bool next_round(struct trial *trial)
{
	trial->size = 0;
	trial->sent_count = 0;
	trial->found_count = 0;
	trial->used = 0;
	return trial->round++ < ROUNDS;
}

static u32 below(struct trial *trial, u32 limit)
{
	return prandom_u32_state(&trial->random) % limit;
}

/* Half of them are bytes that mean something to the parser. */
static u8 any_byte(struct trial *trial)
{
	static const u8 special[] = { 0x00, 0x01, 0x02, 0x03, 0x0d, '0', 'A', 'F' };

	return below(trial, 2) ? special[below(trial, sizeof(special))] : below(trial, 256);
}

static void any_msg(struct trial *trial, struct necmon_msg *msg)
{
	const u8 lengths[] = { 0, 253, below(trial, 20), below(trial, 20), below(trial, 254) };
	bool from_host = below(trial, 2);
	u8 display = 0x41 + below(trial, 100);

	msg->dest = from_host ? display : '0';
	msg->source = from_host ? '0' : display;
	msg->type = 'A' + below(trial, 6);
	msg->len = lengths[below(trial, sizeof(lengths))];
	for (size_t i = 0; i < msg->len; i++)
		msg->body[i] = any_byte(trial);
}

static void add_frame(struct trial *trial, const struct necmon_msg *msg)
{
	trial->size += test_frame(msg, trial->stream + trial->size);
}

static void add_any_frame(struct trial *trial)
{
	any_msg(trial, &trial->sent[trial->sent_count]);
	add_frame(trial, &trial->sent[trial->sent_count++]);
}

/* Random bytes, a frame with the wrong check byte, or the start of a frame. */
static void add_noise(struct trial *trial)
{
	u8 *noise = trial->stream + trial->size;
	struct necmon_msg msg;
	size_t size;

	any_msg(trial, &msg);
	size = test_frame(&msg, noise);
	switch (below(trial, 3)) {
	case 0:
		for (size_t i = 0; i < size; i++)
			noise[i] = any_byte(trial);
		break;
	case 1:
		noise[size - 2] ^= 1 + below(trial, 255);
		break;
	default:
		size = below(trial, size - 2);
	}
	trial->size += size;
}

/* In random pieces, with a pause behind some of them and behind the last. */
static void feed(struct trial *trial)
{
	for (size_t at = 0, count; at < trial->size; at += count) {
		count = 1 + below(trial, min_t(size_t, trial->size - at, 40));
		necmon_parser_feed(&trial->parser, trial->stream + at, count);
		if (below(trial, 2))
			necmon_parser_pause(&trial->parser);
	}
	necmon_parser_pause(&trial->parser);
}

static void expect_what_was_sent(struct kunit *test, struct trial *trial)
{
	KUNIT_ASSERT_EQ_MSG(test, trial->found_count, trial->sent_count, "round %u", trial->round);
	for (size_t i = 0; i < trial->sent_count; i++)
		test_expect_msg(test, &trial->found[i], &trial->sent[i]);
	necmon_parser_flush(&trial->parser);
	KUNIT_EXPECT_EQ(test, trial->found_count, trial->sent_count);
	KUNIT_EXPECT_EQ(test, trial->used, trial->size);
}

static void any_message_is_encoded(struct kunit *test)
{
	struct trial *trial = test->priv;
	u8 frame[NECMON_FRAME_MAX];

	while (next_round(trial)) {
		add_any_frame(trial);
		KUNIT_ASSERT_EQ(test, necmon_frame_encode(&trial->sent[0], frame), trial->size);
		KUNIT_ASSERT_MEMEQ(test, frame, trial->stream, trial->size);
	}
}

static void any_frames_are_found_amid_any_noise(struct kunit *test)
{
	struct trial *trial = test->priv;

	while (next_round(trial)) {
		for (size_t frames = 1 + below(trial, FRAMES_MAX); frames; frames--) {
			if (below(trial, 4))
				add_noise(trial);
			add_any_frame(trial);
		}
		feed(trial);
		expect_what_was_sent(test, trial);
	}
}

static void any_wrong_byte_costs_only_its_frame(struct kunit *test)
{
	struct trial *trial = test->priv;

	while (next_round(trial)) {
		add_any_frame(trial);
		trial->stream[below(trial, trial->size)] ^= 1 + below(trial, 255);
		trial->sent_count = 0;
		add_any_frame(trial);
		feed(trial);
		expect_what_was_sent(test, trial);
	}
}

static void add_get_reply(struct trial *trial, u8 source, u16 opcode, u16 value)
{
	struct necmon_msg msg = { .dest = '0', .source = source, .type = 'D' };

	msg.len = sprintf(msg.body, "00%04X00FFFF%04X", opcode, value);
	add_frame(trial, &msg);
}

/* Before it come our own request, another display's reply and one about another parameter. */
static void only_the_true_reply_matches(struct kunit *test)
{
	struct trial *trial = test->priv;
	struct necmon_msg request;

	while (next_round(trial)) {
		unsigned int id = 1 + below(trial, 100), other = 1 + (id + below(trial, 99)) % 100;
		u16 opcode = below(trial, 0x10000), value = below(trial, 0x10000);

		necmon_msg_get(&request, NECMON_ADDR_ID(id), opcode);
		add_frame(trial, &request);
		add_get_reply(trial, 0x40 + other, opcode, value + 1);
		add_get_reply(trial, 0x40 + id, opcode ^ BIT(below(trial, 16)), value + 1);
		add_noise(trial);
		add_get_reply(trial, 0x40 + id, opcode, value);
		feed(trial);

		KUNIT_ASSERT_EQ(test, trial->found_count, 4);
		for (size_t i = 0; i < 4; i++)
			KUNIT_ASSERT_EQ(test, necmon_reply_match(&request, &trial->found[i]),
					i < 3 ? NECMON_MATCH_NONE : NECMON_MATCH_OK);
		KUNIT_ASSERT_EQ(test, necmon_reply_param(&trial->found[3]).value, value);
	}
}

static struct kunit_case parser_cases[] = {
	KUNIT_CASE(any_message_is_encoded),
	KUNIT_CASE(any_frames_are_found_amid_any_noise),
	KUNIT_CASE(any_wrong_byte_costs_only_its_frame),
	KUNIT_CASE(only_the_true_reply_matches),
	{},
};

static struct kunit_suite parser_suite = {
	.name = "necmon_parser",
	.init = trial_init,
	.test_cases = parser_cases,
};

kunit_test_suite(parser_suite);
