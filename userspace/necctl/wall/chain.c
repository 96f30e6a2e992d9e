// SPDX-License-Identifier: GPL-2.0
#include <stdlib.h>

#include "wall/chain.h"
#include "wall/rescan.h"
#include "codec/notice.h"
#include "base/ipc.h"
#include "base/request.h"
#include "base/fail.h"
#include "base/progress.h"
#include "base/targets.h"

static int check_watchdog(const struct args *args, const struct monitor *first)
{
	struct bus bus;

	if (args->option[OPT_FORCE] || ipc_get_bus(first->bus, &bus) || !bus.watchdog_id)
		return 0;
	return fail_usage(
		"display %u is this computer's watchdog, and would restart it if its ID changed; add --force if you mean it",
		bus.watchdog_id);
}

int chain_find_first(const struct args *args, enum necmon_wire command, enum necmon_wire other,
		     bool renumbers, struct monitor *first)
{
	struct targets targets;
	int err = targets_find(args, TARGETS_DEFAULT_ALL | TARGETS_ONE_BUS, &targets);

	if (err || targets.count < 1)
		return err ?: fail_if(NULL, -ENODEV, NULL);
	*first = targets.monitors[0];
	for (int i = targets.count - 1; i >= 0; i--) {
		const struct monitor *monitor = &targets.monitors[i];

		if (monitor->online &&
		    (!request_is_too_new(monitor, command) || !request_is_too_new(monitor, other)))
			*first = *monitor;
	}
	free(targets.monitors);
	if (first->absent)
		return fail_if(first, -ENODEV, NULL);
	return renumbers ? check_watchdog(args, first) : 0;
}

int chain_run(const struct monitor *first, const struct necmon_msg *request, const char *what)
{
	struct necmon_msg reply;
	struct rescan_before before = rescan_prepare(first->bus);
	int err;

	progress_skip_delay();
	progress_show("%s: %s takes up to %d s", monitor_name(first).s, what,
		      NECMON_NOTICE_MS / 1000);
	err = request_send(first, request, NECMON_F_NOTICE, &reply);
	if (err == -ETIMEDOUT)
		return fail_on(
			first, err,
			"%s: no answer, or no word of its end within %d s; IDs may have changed, so see 'necctl list'",
			what, NECMON_NOTICE_MS / 1000);
	if (err)
		return err == -EOPNOTSUPP ? err : fail_if(first, err, what);
	if (!necmon_notice_ends(&reply))
		return fail_on(
			first, -EIO,
			"%s: the display refuses to start; it may not be the first of its chain, or be at it already",
			what);
	if (!necmon_notice_reports_failure(&reply))
		return rescan_after_notice(&before, necmon_notice_count(&reply));
	rescan_after_notice(&before, 0);
	return fail_on(
		first, -EIO,
		"%s: the display reports that it has failed; check the cables of the chain, and that it has enough displays",
		what);
}

int chain_send_either(const struct monitor *first, enum necmon_wire command, enum necmon_wire other,
		      const char *what)
{
	bool other_first = request_is_documented(first, other);
	int err = -EOPNOTSUPP;

	for (int i = 0; i < 2 && err == -EOPNOTSUPP; i++) {
		struct necmon_msg request = request_build(i != other_first ? other : command, 0, 0);

		if (!request_is_too_new(first, necmon_msg_wire(&request)))
			err = request_write(first, &request);
	}
	return fail_if(first, err, what);
}

struct args chain_select_all(int bus, struct text *name)
{
	*name = text_format("%d", bus);
	return (struct args){ .option[OPT_BUS] = name->s };
}
