// SPDX-License-Identifier: GPL-2.0
#include "model/access.h"

#include <linux/capability.h>
#include <linux/completion.h>
#include <linux/slab.h>

#include "compat.h"
#include "model/query.h"

struct waiter {
	struct necmon_query query;
	struct completion done;
	int err;
};

static void wake(struct necmon_query *query, int err)
{
	struct waiter *waiter = container_of(query, struct waiter, query);

	waiter->err = err;
	complete(&waiter->done);
}

static int run(struct necmon_chain *chain, struct waiter *waiter, long wait)
{
	int err;

	init_completion(&waiter->done);
	waiter->query.done = wake;
	waiter->err = -EINPROGRESS;
	necmon_bus_lock(&chain->bus);
	err = necmon_query_start(chain, &waiter->query);
	necmon_bus_unlock(&chain->bus);
	if (err != -EINPROGRESS)
		return err;

	wait = wait_for_completion_interruptible_timeout(&waiter->done, wait);
	if (wait > 0)
		return waiter->err;

	necmon_bus_lock(&chain->bus);
	if (waiter->err == -EINPROGRESS) {
		necmon_query_cancel(&waiter->query);
		waiter->err = wait ? -ERESTARTSYS : -EBUSY;
	}
	necmon_bus_unlock(&chain->bus);
	return waiter->err;
}

int necmon_read(struct necmon_chain *chain, struct necmon_msg *msg, u16 selection, long wait)
{
	struct waiter *waiter = kzalloc_obj(*waiter, GFP_KERNEL);
	int err;

	if (!waiter)
		return -ENOMEM;
	waiter->query.msg = *msg;
	waiter->query.selection = selection;
	waiter->query.flags = NECMON_REQ_REPEATABLE;
	if (!ns_capable_noaudit(&init_user_ns, CAP_NET_ADMIN))
		waiter->query.flags |= NECMON_REQ_GUEST;
	err = run(chain, waiter, wait);
	if (!err)
		*msg = waiter->query.request.reply;
	kfree(waiter);
	return err;
}

int necmon_write(struct necmon_chain *chain, u8 dest, const struct necmon_control *control,
		 u16 value, long wait)
{
	struct waiter *waiter = kzalloc_obj(*waiter, GFP_KERNEL);
	struct necmon_query *query;
	int err;

	if (!waiter)
		return -ENOMEM;
	query = &waiter->query;
	necmon_control_write_msg(control, dest, value, &query->msg);
	query->flags = NECMON_REQ_REPEATABLE;
	if (control->kind == NECMON_KIND_RANGE)
		query->flags |= NECMON_REQ_MERGEABLE;
	query->checked = query->msg.type == NECMON_SET && control->kind != NECMON_KIND_SWITCH;
	err = run(chain, waiter, wait);
	kfree(waiter);
	return err;
}

int necmon_status(struct necmon_chain *chain, unsigned int id, struct necmon_status *status)
{
	struct necmon_monitor *monitor;

	necmon_bus_lock(&chain->bus);
	monitor = necmon_chain_monitor(chain, id);
	if (monitor)
		*status = monitor->status;
	necmon_bus_unlock(&chain->bus);
	return monitor ? 0 : -ENODEV;
}
