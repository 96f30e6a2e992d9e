// SPDX-License-Identifier: GPL-2.0
#include <glob.h>

#include "host/watchdog.h"
#include "lib/ipc.h"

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

struct text watchdog_device(const struct monitor *monitor)
{
	struct text name = {};
	glob_t found;

	if (glob(text_format("/sys/class/necmon/%s/watchdog[0-9]*", monitor_name(monitor).s).s, 0,
		 NULL, &found))
		return name;
	name = text_format("%s", strrchr(found.gl_pathv[0], '/') + 1);
	globfree(&found);
	return name;
}
