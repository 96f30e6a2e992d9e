/* SPDX-License-Identifier: GPL-2.0 */
/* The rules that say which requests and replies are hit by a fault. */
#ifndef NECSIM_LINE_FAULT_H
#define NECSIM_LINE_FAULT_H

#include "line/fault_kind.h"

#define FAULT_RULES_MAX 32
#define FAULT_RATE_ONE	1000000

struct fault_rule {
	const struct fault_kind *kind;
	struct fault_args args;
	u32 id; /* matches only this monitor ID; 0 for any */
	char request[16]; /* matches only requests whose type and body start so, as "E0060" */
	u32 skip; /* how many matches to let pass first */
	u32 rate; /* the chance that a match is hit, in units of 1/FAULT_RATE_ONE */
	u32 count; /* the rule is removed after so many hits; 0 for never */
};

/* Return: false if there are %FAULT_RULES_MAX already. */
bool fault_add_rule(const struct fault_rule *rule);

void fault_clear_rules(void);

/* Whether any rule is waiting that acts at @stage. */
bool fault_is_waiting(enum fault_stage stage);

/* Return: true if such a rule hits @request to the display @id. */
bool fault_hits(enum fault_stage stage, const struct necmon_msg *request, unsigned int id);

/* Queues @reply for the time @start, after applying each rule that hits it, oldest first. */
void fault_send_reply(const struct necmon_msg *request, const struct necmon_msg *reply,
		      int64_t start);

#endif
