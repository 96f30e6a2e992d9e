// SPDX-License-Identifier: GPL-2.0
#include "base/config.h"
#include "base/loop.h"
#include "base/random.h"
#include "display/message.h"
#include "line/counter.h"
#include "line/fault.h"
#include "line/tx.h"

static struct fault_rule rules[FAULT_RULES_MAX];
static size_t rule_count;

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

static bool matches(const struct fault_rule *rule, const struct necmon_msg *request,
		    unsigned int id)
{
	if (rule->id && rule->id != id)
		return false;
	return !rule->request[0] || (toupper((u8)rule->request[0]) == request->type &&
				     message_starts_with(request, rule->request + 1));
}

/* For a rule that matches: uses up a skip, or else draws against the rate. */
static bool decide_hit(struct fault_rule *rule)
{
	if (rule->skip) {
		rule->skip--;
		return false;
	}
	return random_below(FAULT_RATE_ONE) < rule->rate;
}

/* Removes the rule if that was its last hit. Return: the index of the next rule. */
static size_t count_hit(size_t index)
{
	counters.faults++;
	if (!rules[index].count || --rules[index].count)
		return index + 1;
	memmove(&rules[index], &rules[index + 1], (--rule_count - index) * sizeof(*rules));
	return index;
}

bool fault_is_waiting(enum fault_stage stage)
{
	for (size_t i = 0; i < rule_count; i++) {
		if (rules[i].kind->stage == stage)
			return true;
	}
	return false;
}

bool fault_hits(enum fault_stage stage, const struct necmon_msg *request, unsigned int id)
{
	for (size_t i = 0; i < rule_count; i++) {
		struct fault_rule *rule = &rules[i];

		if (rule->kind->stage == stage && matches(rule, request, id) && decide_hit(rule)) {
			count_hit(i);
			return true;
		}
	}
	return false;
}

static void queue_target(const struct fault_target *target)
{
	size_t size = target->send_size;
	size_t first = target->split_at && target->split_at < size ? target->split_at : size;
	int64_t time = target->start + target->delay;

	tx_queue(time, target->frame, first);
	time += config_wire_time(first) + target->pause;
	tx_queue(time, target->frame + first, size - first);
	time += config_wire_time(size - first);
	if (target->repeat_after != NEVER)
		tx_queue(time + target->repeat_after, target->frame, size);
}

void fault_send_reply(const struct necmon_msg *request, const struct necmon_msg *reply,
		      int64_t start)
{
	struct fault_target target = {
		.request = request,
		.reply = reply,
		.start = start,
		.repeat_after = NEVER,
	};
	unsigned int id = necmon_addr_id(reply->source);

	target.size = necmon_frame_encode(reply, target.frame);
	target.send_size = target.size;
	for (size_t i = 0; i < rule_count;) {
		struct fault_rule *rule = &rules[i];

		if (rule->kind->stage == FAULT_OF_REPLY && matches(rule, request, id) &&
		    decide_hit(rule)) {
			target.args = &rule->args;
			rule->kind->apply(&target);
			i = count_hit(i);
		} else {
			i++;
		}
	}
	queue_target(&target);
}
