// SPDX-License-Identifier: GPL-2.0
#include <limits.h>
#include <stdlib.h>
#include <sys/stat.h>

#include "base/address.h"
#include "base/buses.h"
#include "base/devices.h"
#include "base/fail.h"
#include "base/interrupt.h"
#include "base/ipc.h"
#include "base/report.h"

#define NEAR_IDS 10U
#define CHECK_MS 100

/* The power mode, the model and the serial number. */
#define IDENTIFY_REQUESTS 3

/* Returns how many probes the scan needs to be done with @ids, or -1 if it is done. */
static int probes_left(const struct bus *bus, const struct ids *ids)
{
	if (!ids)
		return bus_is_scanning(bus) ? (int)bus->scan.count : -1;
	for (unsigned int left = bus->scan.count; left; left--) {
		if (ids_has(ids, bus->scan.id[left - 1]))
			return (int)left;
	}
	for (unsigned int i = 0; i < bus->pending.count; i++) {
		if (ids_has(ids, bus->pending.id[i]))
			return 0;
	}
	return -1;
}

void scan_show(const struct bus *bus, unsigned int probes)
{
	long long requests = (long long)bus->pending.count * IDENTIFY_REQUESTS;
	struct monitor *known = NULL;
	int count = progress_has_terminal() ? ipc_list_monitors(bus->number, &known) : 0;

	for (int i = 0; i < count; i++) {
		if (memchr(bus->scan.id, (int)known[i].id, probes))
			requests += IDENTIFY_REQUESTS - 1;
	}
	free(known);
	progress_show("%s: looking for displays, %u to check, about %s left", bus_endpoint(bus),
		      probes + bus->pending.count,
		      progress_duration(requests * bus_request_ms(bus) +
					(long long)probes * MAX(SCAN_PROBE_MS, bus->interval_ms)));
}

/* If the bus disappears, stop waiting. The job's next request reports it. */
static int wait_for_bus(struct bus *bus, const struct ids *ids)
{
	if (probes_left(bus, ids) > (ids ? (int)NEAR_IDS : 0))
		report_note("waiting for the scan of %s to end, so as to miss no display%s",
			    bus_endpoint(bus), ids ? "" : "; 'attach --ids' needs no scan");
	while (probes_left(bus, ids) >= 0) {
		scan_show(bus, probes_left(bus, ids));
		if (interrupt_poll(NULL, 0, CHECK_MS))
			return -EINTR;
		if (ipc_get_bus(bus->number, bus))
			break;
	}
	return 0;
}

int scan_wait(int bus, const struct ids *ids)
{
	struct bus *buses;
	int err = 0, count = ipc_list_buses(&buses);

	for (int i = 0; i < count && !err; i++) {
		if ((bus == ANY_BUS || bus == buses[i].number) &&
		    !ipc_get_bus(buses[i].number, &buses[i]))
			err = wait_for_bus(&buses[i], ids);
	}
	free(buses);
	return err;
}

int scan_finish(int number)
{
	for (;;) {
		struct bus bus;
		int err = ipc_get_bus(number, &bus);

		if (err || !bus_is_scanning(&bus))
			return err;
		scan_show(&bus, bus.scan.count);
		err = interrupt_poll(NULL, 0, CHECK_MS);
		if (err)
			return err;
	}
}

static int probes_left_for_id(int number, unsigned int id)
{
	struct ids ids = { 1, { id } };
	struct bus bus;

	return ipc_get_bus(number, &bus) ? -1 : probes_left(&bus, &ids);
}

bool scan_is_near(int bus, unsigned int id)
{
	int left = probes_left_for_id(bus, id);

	return left >= 0 && left <= (int)NEAR_IDS;
}

bool scan_will_reach(int bus, unsigned int id)
{
	return probes_left_for_id(bus, id) >= 0;
}

void scan_warn(int bus)
{
	struct bus *buses;
	int count = ipc_list_buses(&buses);

	for (int i = 0; i < count; i++) {
		if ((bus == ANY_BUS || bus == buses[i].number) && bus_is_scanning(&buses[i]))
			report_note("%s is still being scanned, so more displays may appear",
				    bus_endpoint(&buses[i]));
	}
	free(buses);
}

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
	const char *address = text_after(bus->address, LAN_SCHEME);
	struct lan_address lan;
	const char *why;

	return address && !address_parse(&lan, address, &why) &&
	       (!strcasecmp(name, address) || !strcasecmp(name, lan.host) ||
		address_matches(&lan, name));
}

bool buses_match_name(const struct bus *bus, const char *name)
{
	char path[PATH_MAX];
	struct stat file;

	if (bus_number(name) == bus->number ||
	    !strcmp(name, *bus->serdev ? bus->serdev : bus->tty) || has_address(bus, name))
		return true;
	port_path(name, path);
	return device_bus(path) == bus->number ||
	       (!stat(path, &file) && S_ISCHR(file.st_mode) && file.st_rdev == bus->device);
}

const char *buses_format(const struct bus *buses, int count)
{
	const char *list = "";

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
		return fail(-ENODEV, "no port is attached; try 'sudo necctl attach /dev/ttyUSB0'%s",
			    ipc_in_container() ? " on the host" : "");
	if (!name)
		return count;
	for (int i = 0; i < count; i++) {
		if (buses_match_name(&(*buses)[i], name)) {
			(*buses)[0] = (*buses)[i];
			return 1;
		}
	}
	fail_report(NULL, -ENODEV, "%s is not attached%s; there is %s", name,
		    ipc_in_container() ? ", or this container was not given its /dev/necmonN" : "",
		    buses_format(*buses, count));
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
		err = fail_usage("say which bus with -b: %s", buses_format(buses, count));
	else
		*bus = buses[0];
	free(buses);
	return err;
}
