// SPDX-License-Identifier: GPL-2.0
#include <limits.h>
#include <stdlib.h>
#include <sys/stat.h>

#include "bus/bridge.h"
#include "bus/port.h"
#include "base/ipc.h"
#include "base/fail.h"
#include "base/buses.h"

/* Returns the N of "N" or "necmonN", or -1. */
static int bus_number(const char *name)
{
	long long number;

	name = text_after(name, "necmon") ?: name;
	number = text_parse_uint(&name, INT_MAX);
	return *name ? -1 : (int)number;
}

/* A name without tcp:// must match literally, so that no tty name goes to the DNS. */
static bool has_address(const struct bus *bus, const char *name)
{
	const char *address = text_after(bus->address, BRIDGE_SCHEME);
	struct bridge bridge;
	struct text why;

	return address && !bridge_parse(&bridge, address, &why) &&
	       (!strcasecmp(name, address) || !strcasecmp(name, bridge.host) ||
		bridge_matches(&bridge, name));
}

bool buses_match_name(const struct bus *bus, const char *name)
{
	char path[PATH_MAX], real[PATH_MAX];
	struct stat file;

	if (bus_number(name) == bus->number ||
	    !strcmp(name, *bus->serdev ? bus->serdev : bus->tty) || has_address(bus, name))
		return true;
	port_path(name, path);
	if (!realpath(path, real) || stat(real, &file) || !S_ISCHR(file.st_mode))
		return false;
	return file.st_rdev == bus->device ||
	       (text_after(real, "/dev/necmon") && bus_number(basename(real)) == bus->number);
}

struct text buses_format(const struct bus *buses, int count)
{
	struct text list = {};

	for (int i = 0; i < count; i++)
		text_join(&list, ", ", "necmon%d (%s)", buses[i].number, bus_endpoint(&buses[i]));
	return list;
}

int buses_find(const char *name, struct bus **buses)
{
	int count = ipc_list_buses(buses);

	if (count < 0)
		return fail_if(NULL, count, NULL);
	if (!count)
		return fail(-ENODEV, "no port is attached; try 'sudo necctl attach /dev/ttyUSB0'");
	if (!name)
		return count;
	for (int i = 0; i < count; i++) {
		if (buses_match_name(&(*buses)[i], name)) {
			(*buses)[0] = (*buses)[i];
			return 1;
		}
	}
	fail_report(NULL, -ENODEV, "%s is not attached; there is %s", name,
		    buses_format(*buses, count).s);
	free(*buses);
	*buses = NULL;
	return -ENODEV;
}

int buses_find_one(const char *name, struct bus *bus)
{
	struct bus *buses;
	int err = 0, count = buses_find(name, &buses);

	if (count < 1)
		err = count ?: -ENODEV;
	else if (count > 1)
		err = fail_usage("say which bus with -b: %s", buses_format(buses, count).s);
	else
		*bus = buses[0];
	free(buses);
	return err;
}
