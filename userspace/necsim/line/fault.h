/* SPDX-License-Identifier: GPL-2.0 */
/* What goes wrong with replies on their way to the host, and with requests on theirs. */
#ifndef NECSIM_LINE_FAULT_H
#define NECSIM_LINE_FAULT_H

#include "codec/frame.h"

#define FAULT_RULES_MAX 32
#define FAULT_RATE_ONE	1000000

/**
 * struct fault_rule - when to inject a fault, and its details
 * @kind: from fault_by_name()
 * @id: only replies from this display count; 0 for any
 * @request: only requests count whose type and body start with this, as "E0060"
 * @skip: how many replies to spare first
 * @count: how many to hit; 0 for no limit
 * @rate: the chance that one is hit, in units of 1/%FAULT_RATE_ONE
 * @ms: the delay of a late or duplicate reply, or the pause in a split one
 * @size: bytes of noise, or before the cut in a truncated or split reply; 0 picks at random
 * @from: the ID that a stray reply comes from; 0 picks one
 * @given: @bytes holds the noise, which is otherwise random
 * @bytes: the noise
 */
struct fault_rule {
	int kind;
	u32 id;
	char request[16];
	u32 skip;
	u32 count;
	u32 rate;
	u32 ms;
	u32 size;
	u32 from;
	bool given;
	u8 bytes[2 * NECMON_FRAME_MAX];
};

/**
 * fault_name() - name a kind of fault
 * @kind: from 0 up
 *
 * Return: the name, or NULL past the last.
 */
const char *fault_name(int kind);

/**
 * fault_by_name() - start a rule that hits every reply
 * @name: the kind of fault
 * @rule: set to that kind's defaults
 *
 * Return: false if there is no such kind.
 */
bool fault_by_name(const char *name, struct fault_rule *rule);

/**
 * fault_add_rule() - put a rule into force; several may hit one reply
 * @rule: the rule
 *
 * Return: false if there are %FAULT_RULES_MAX already.
 */
bool fault_add_rule(const struct fault_rule *rule);

/** fault_clear_rules() - drop every rule */
void fault_clear_rules(void);

/**
 * fault_seed() - restart the random numbers
 * @seed: the same one gives the same faults for the same replies
 */
void fault_seed(u32 seed);

/**
 * fault_drops_request() - whether the rules keep a request from a display
 * @request: the request
 * @id: the display
 *
 * Return: true if so.
 */
bool fault_drops_request(const struct necmon_msg *request, unsigned int id);

/**
 * fault_send_reply() - send a reply, with whatever the rules do to it
 * @request: what it answers
 * @reply: the reply
 * @start: when it should begin
 */
void fault_send_reply(const struct necmon_msg *request, const struct necmon_msg *reply,
		      int64_t start);

#endif
