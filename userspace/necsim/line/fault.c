// SPDX-License-Identifier: GPL-2.0
#include "base/loop.h"
#include "display/cmd.h"
#include "display/param_table.h"
#include "line/fault.h"
#include "line/log.h"
#include "line/tx.h"

#define NOISE_MAX 8

/* Offsets in the body of a parameter reply. */
#define AT_OPCODE 2
#define AT_VALUE  12

/**
 * struct delivery - a reply on its way out
 * @request: what it answers
 * @reply: what the display said
 * @start: when it should begin
 * @frame: what goes out
 * @size: the size of the whole frame
 * @keep: how much of it goes out
 * @delay: how late it is
 * @cut: how much goes before @pause
 * @pause: how long the rest is held back
 * @again: how long after it a copy follows, or %NEVER
 */
struct delivery {
	const struct necmon_msg *request;
	const struct necmon_msg *reply;
	int64_t start;
	u8 frame[NECMON_FRAME_MAX];
	size_t size;
	size_t keep;
	int64_t delay;
	size_t cut;
	int64_t pause;
	int64_t again;
};

static struct fault_rule rules[FAULT_RULES_MAX];
static size_t rule_count;
static uint64_t random_state;

/* A 64-bit linear congruential generator, so that a seed means the same with every libc. */
static u32 random_below(u32 limit)
{
	random_state = random_state * 6364136223846793005ULL + 1442695040888963407ULL;
	return (random_state >> 32) * limit >> 32;
}

static void send_before(const struct delivery *delivery, const struct necmon_msg *msg)
{
	u8 frame[NECMON_FRAME_MAX];

	tx_queue(delivery->start, frame, necmon_frame_encode(msg, frame));
}

static size_t cut_point(const struct delivery *delivery, const struct fault_rule *rule)
{
	if (!rule->size)
		return 1 + random_below(delivery->size - 1);
	return rule->size < delivery->size ? rule->size : delivery->size - 1;
}

/* A stray or damaged reply holds another value, so that a host which takes it is found out. */
static void alter_digit(u8 *digit)
{
	*digit = *digit == '1' ? '2' : '1';
}

static void add_noise(struct delivery *delivery, const struct fault_rule *rule)
{
	size_t size = rule->size ?: 1 + random_below(NOISE_MAX);
	u8 noise[sizeof(rule->bytes)];

	for (size_t i = 0; i < size; i++)
		noise[i] = rule->given ? rule->bytes[i] : random_below(256);
	tx_queue(delivery->start, noise, size);
}

static void add_echo(struct delivery *delivery, const struct fault_rule *rule)
{
	(void)rule;
	send_before(delivery, delivery->request);
}

static void spoil_check(struct delivery *delivery, const struct fault_rule *rule)
{
	(void)rule;
	delivery->frame[delivery->size - 2] = ~necmon_frame_check(delivery->frame, delivery->size);
}

static void spoil_body(struct delivery *delivery, const struct fault_rule *rule)
{
	(void)rule;
	alter_digit(&delivery->frame[delivery->size - 4]);
}

static void lose(struct delivery *delivery, const struct fault_rule *rule)
{
	(void)rule;
	delivery->keep = 0;
}

static void cut_short(struct delivery *delivery, const struct fault_rule *rule)
{
	if (delivery->keep)
		delivery->keep = cut_point(delivery, rule);
}

static void split(struct delivery *delivery, const struct fault_rule *rule)
{
	delivery->cut = cut_point(delivery, rule);
	delivery->pause = rule->ms * NS_PER_MS;
}

static void delay(struct delivery *delivery, const struct fault_rule *rule)
{
	delivery->delay = rule->ms * NS_PER_MS;
}

static void duplicate(struct delivery *delivery, const struct fault_rule *rule)
{
	delivery->again = rule->ms * NS_PER_MS;
}

static void add_stray_id(struct delivery *delivery, const struct fault_rule *rule)
{
	struct necmon_msg stray = *delivery->reply;
	unsigned int neighbor = necmon_addr_id(stray.source) == 1 ? 2 : 1;

	stray.source = NECMON_ADDR_ID(rule->from ?: neighbor);
	if (stray.len > strlen("000C"))
		alter_digit(&stray.body[stray.len - 1]);
	send_before(delivery, &stray);
}

static void add_stray_opcode(struct delivery *delivery, const struct fault_rule *rule)
{
	struct necmon_msg stray = *delivery->reply;

	(void)rule;
	if (stray.type == NECMON_COMMAND_REPLY) {
		stray.len = 0;
		message_put_string(&stray, cmd_find_stray(delivery->request)->reply_head);
		message_put_pairs(&stray, (const u8 *)"STRAY", strlen("STRAY"));
	} else {
		bool is_contrast = message_get_opcode(delivery->request) == OP_CONTRAST;

		necmon_hex_put(stray.body + AT_OPCODE, 4, is_contrast ? OP_BACKLIGHT : OP_CONTRAST);
		alter_digit(&stray.body[AT_VALUE + 3]);
	}
	send_before(delivery, &stray);
}

static void say_null(struct delivery *delivery, const struct fault_rule *rule)
{
	struct necmon_msg null = *delivery->reply;

	(void)rule;
	message_make_null(&null);
	delivery->size = necmon_frame_encode(&null, delivery->frame);
	if (delivery->keep)
		delivery->keep = delivery->size;
}

/* "any" stands for one of those before it, which are what a line can do. */
static const struct kind {
	const char *name;
	void (*apply)(struct delivery *delivery, const struct fault_rule *rule);
	u32 default_ms;
} kinds[] = {
	{ "noise", add_noise, 0 },
	{ "echo", add_echo, 0 },
	{ "bad_check", spoil_check, 0 },
	{ "corrupt", spoil_body, 0 },
	{ "silence", lose, 0 },
	{ "truncate", cut_short, 0 },
	{ "split", split, 50 },
	{ "late", delay, 2000 },
	{ "duplicate", duplicate, 0 },
	{ "stray_id", add_stray_id, 0 },
	{ "stray_opcode", add_stray_opcode, 0 },
	{ "any", NULL, 50 },
	{ "null", say_null, 0 },
	{ "lost", lose, 0 },
};

/* The one kind that hits a request. */
#define KIND_LOST ((int)ARRAY_SIZE(kinds) - 1)

const char *fault_name(int kind)
{
	return (size_t)kind < ARRAY_SIZE(kinds) ? kinds[kind].name : NULL;
}

bool fault_by_name(const char *name, struct fault_rule *rule)
{
	for (int kind = 0; fault_name(kind); kind++) {
		if (strcasecmp(name, kinds[kind].name) != 0)
			continue;
		memset(rule, 0, sizeof(*rule));
		rule->kind = kind;
		rule->rate = FAULT_RATE_ONE;
		rule->ms = kinds[kind].default_ms;
		return true;
	}
	return false;
}

bool fault_add_rule(const struct fault_rule *rule)
{
	if (rule_count == FAULT_RULES_MAX)
		return false;
	rules[rule_count++] = *rule;
	return true;
}

void fault_clear_rules(void)
{
	rule_count = 0;
}

void fault_seed(u32 seed)
{
	random_state = seed;
}

static bool hits(struct fault_rule *rule, const struct necmon_msg *request, unsigned int id)
{
	size_t len = strlen(rule->request);

	if (rule->id && rule->id != id)
		return false;
	if (len && (toupper((u8)*rule->request) != request->type || len - 1 > request->len ||
		    strncasecmp(rule->request + 1, (const char *)request->body, len - 1) != 0))
		return false;
	if (rule->skip) {
		rule->skip--;
		return false;
	}
	return random_below(FAULT_RATE_ONE) < rule->rate;
}

/* Return: the index of the next rule, which is the same if this one is used up. */
static size_t count_hit(size_t index)
{
	counters[COUNT_FAULTS]++;
	if (!rules[index].count || --rules[index].count)
		return index + 1;
	memmove(&rules[index], &rules[index + 1], (--rule_count - index) * sizeof(*rules));
	return index;
}

bool fault_drops_request(const struct necmon_msg *request, unsigned int id)
{
	for (size_t i = 0; i < rule_count; i++) {
		if (rules[i].kind == KIND_LOST && hits(&rules[i], request, id)) {
			count_hit(i);
			return true;
		}
	}
	return false;
}

void fault_send_reply(const struct necmon_msg *request, const struct necmon_msg *reply,
		      int64_t start)
{
	struct delivery out = {
		.request = request, .reply = reply, .start = start, .again = NEVER
	};
	size_t first;

	out.size = necmon_frame_encode(reply, out.frame);
	out.keep = out.size;
	for (size_t i = 0; i < rule_count;) {
		const struct kind *kind = &kinds[rules[i].kind];

		if (rules[i].kind == KIND_LOST ||
		    !hits(&rules[i], request, necmon_addr_id(reply->source))) {
			i++;
			continue;
		}
		if (!kind->apply)
			kind = &kinds[random_below(kind - kinds)];
		kind->apply(&out, &rules[i]);
		i = count_hit(i);
	}

	first = out.cut && out.cut < out.keep ? out.cut : out.keep;
	start += out.delay;
	tx_queue(start, out.frame, first);
	start += config_wire_time(first) + out.pause;
	tx_queue(start, out.frame + first, out.keep - first);
	if (out.again != NEVER)
		tx_queue(start + config_wire_time(out.keep - first) + out.again, out.frame,
			 out.keep);
}
