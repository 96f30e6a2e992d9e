/* SPDX-License-Identifier: GPL-2.0 */
/* Each scheduling class's share of the line. Below, @req is the candidate of @class. */
#ifndef NECMON_SHARE_H
#define NECMON_SHARE_H

#include "transport/schedule.h"

/* Return: by how many skips the class's turn is overdue; negative while it has to give way. */
int necmon_share_overdue(const struct necmon_transport *tp, enum necmon_sched_class class,
			 const struct necmon_request *req);

/* Return: true while work that can wait leaves the line free for a user's next request. */
bool necmon_share_defer_for_user(struct necmon_transport *tp, enum necmon_sched_class class,
				 const struct necmon_request *req);

/* Charges the exchange that has just ended, and the interval until @free_at, to its class. */
void necmon_share_account(struct necmon_transport *tp, ktime_t free_at);

#endif
