// SPDX-License-Identifier: GPL-2.0
#include "transport/transport.h"

/* Who is in a group is not certain, and a range of the play log draws a reply for each record. */
static bool necmon_draws_one_answer_each(const struct necmon_request *req)
{
	return req->msg.dest == NECMON_ADDR_ALL && req->traits & NECMON_READS &&
	       necmon_msg_wire(&req->msg) != NECMON_WIRE_PLAYLOG_RECORDS;
}

void necmon_answers_tx_start(struct necmon_transport *tp, const struct necmon_request *req)
{
	struct necmon_answers *answers = &tp->answers;

	if (!tp->ids_declared || !necmon_draws_one_answer_each(req))
		return;
	necmon_for_each_target(id, 0)
		__assign_bit(id, answers->awaited, tp->links[id].has_monitor);
	answers->counting = !bitmap_empty(answers->awaited, NECMON_IDS);
	answers->may_be_late = necmon_late_reply_is_missing(tp);
}

void necmon_answers_frame_done(struct necmon_transport *tp)
{
	if (tp->answers.counting)
		tp->answers.ids_proven = necmon_answers_are_complete(tp);
	tp->answers.counting = false;
}

void necmon_answers_rx(struct necmon_transport *tp, unsigned int id, enum necmon_match match)
{
	struct necmon_answers *answers = &tp->answers;

	if (!answers->counting)
		return;
	if (test_bit(id, answers->awaited) &&
	    (match == NECMON_MATCH_OK || match == NECMON_MATCH_REFUSED))
		__clear_bit(id, answers->awaited);
	else
		necmon_answers_reset(tp);
}

void necmon_answers_reset(struct necmon_transport *tp)
{
	tp->answers.counting = false;
	tp->answers.ids_proven = false;
}

bool necmon_answers_are_complete(const struct necmon_transport *tp)
{
	return tp->answers.counting && bitmap_empty(tp->answers.awaited, NECMON_IDS) &&
	       !tp->parser.len;
}

bool necmon_answers_are_final(const struct necmon_transport *tp)
{
	return necmon_answers_are_complete(tp) && tp->answers.ids_proven &&
	       !tp->answers.may_be_late;
}
