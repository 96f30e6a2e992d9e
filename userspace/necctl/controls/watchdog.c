// SPDX-License-Identifier: GPL-2.0
#include <glob.h>

#include "controls/watchdog.h"
#include "base/ipc.h"
#include "base/errors.h"
#include "base/fail.h"

bool watchdog_is_on(const struct monitor *monitor)
{
	struct bus bus;

	return !ipc_get_bus(monitor->bus, &bus) && bus.watchdog_id &&
	       (!monitor->id || monitor->id == bus.watchdog_id);
}

bool watchdog_owns(const struct monitor *monitor, const struct control *control)
{
	return control->row && control->row->traits & WATCHDOG_STATE && watchdog_is_on(monitor);
}

int watchdog_disarm(const struct bus *bus)
{
	const struct monitor monitor = { .bus = bus->number, .id = bus->watchdog_id };
	const struct necmon_control armed = control_named("cm_watchdog").spec;
	int err = ipc_set_param(&monitor, armed.opcode, 0,
				NECMON_F_REPEATABLE | NECMON_F_UNCHECKED | NECMON_F_VERIFY,
				armed.off);

	if (!err)
		return 0;
	return fail_on(
		&monitor, err,
		"cannot disarm its watchdog, which restarts this computer unless it is fed: %s",
		errors_explain(&monitor, err).s);
}

struct text watchdog_device(const struct monitor *monitor)
{
	struct text name = {};
	glob_t found;

	if (glob(text_format("/sys/class/necmon/%s/watchdog/watchdog*", monitor_name(monitor).s).s,
		 0, NULL, &found))
		return name;
	name = text_format("%s", strrchr(found.gl_pathv[0], '/') + 1);
	globfree(&found);
	return name;
}
