// SPDX-License-Identifier: GPL-2.0
#include <stdlib.h>

#include "base/devices.h"
#include "base/fail.h"
#include "base/ipc.h"
#include "base/report.h"

#define PERMISSION_ADVICE "not allowed; use sudo, or join the group video"
#define CABLE_ADVICE \
	"the monitor ID, that the cable is a null-modem cable, that the display's external control is set to RS-232 and not LAN, and that its standby mode is not eco"
#define GARBLED_ADVICE \
	"bytes arrive, but they are no NEC frames; in the display's menu, check that Command Format is set to NEC and not to Sharp's, and that the bit rate is 9600"
#define SLOT_ADVICE \
	"no answer; check the monitor ID, that the bus is on the right UART, and that monitor control is on in the Compute Module menu of the display that holds this computer"

/* clang-format off */
static const struct error_info {
	const char *name;
	int err;
	int status;
	const char *message;
} errors[] = {
	{ "EINVAL", EINVAL, 2, NULL },
	{ "ERANGE", ERANGE, 2, NULL },
	{ "EOPNOTSUPP", EOPNOTSUPP, 3,
	  "unsupported by this model, or with its present input or settings" },
	{ "EBUSY", EBUSY, 4,
	  "the display is busy, or does not know this request; try again later" },
	{ "EHOSTDOWN", EHOSTDOWN, 4,
	  "the display is off or in standby; try 'necctl power on' first" },
	{ "ETIMEDOUT", ETIMEDOUT, 5, "no answer; check " CABLE_ADVICE },
	{ "EBADMSG", EBADMSG, 5,
	  "only damaged replies; check the cable, and that no two displays share an ID" },
	{ "EINPROGRESS", EINPROGRESS, 5,
	  "the port has stopped sending and cannot take the command back, so it may still take effect; unplug the adapter to discard it" },
	{ "ENODEV", ENODEV, 5,
	  "no such display, or its port is gone; see 'necctl list', or try 'necctl scan'" },
	{ "EPERM", EPERM, 6, PERMISSION_ADVICE },
	{ "EACCES", EACCES, 6, PERMISSION_ADVICE },
	{ "EAGAIN", EAGAIN, 1, "the line's queue is full; try again later" },
	{ "ENOPKG", ENOPKG, 1,
	  "the necmon module is not loaded; 'sudo necctl attach PORT' loads it, and 'necctl doctor' tells why it is missing" },
	{ "EINTR", EINTR, 1, NULL },
	{ "EIO", EIO, 1, NULL },
	{ "EDIFFERS", EDIFFERS, 7, NULL },
}, other_error = { "EIO", EIO, 1 };

/* clang-format on */

static const struct error_info *find_error(int err)
{
	for (size_t i = 0; i < ARRAY_SIZE(errors); i++) {
		if (errors[i].err == -err)
			return &errors[i];
	}
	return &other_error;
}

int fail_exit_status(int err)
{
	return find_error(err)->status;
}

/* The advice for a serial port would be wrong here: choosing RS-232 cuts a LAN link. */
static const char *explain_lan_error(const struct bus *bus, int err)
{
	static const char other_client[] =
		"check that no other program holds the display's one connection";

	if (err == -EINPROGRESS)
		return text_format("the command has not reached %s yet, and may still take effect",
				   bus->address);
	if (err == -EBADMSG)
		return text_format(
			"only damaged replies from %s; check that no two displays share an ID",
			bus->address);
	switch (bus->relay_error) {
	case 0:
		return text_format(
			"no answer from %s; check the monitor ID, that the display's LAN stays powered in standby, and that no other program is connected to it",
			bus->address);
	case ECONNREFUSED:
		return text_format(
			"%s refused the connection; %s, and that its external control is set to LAN",
			bus->address, other_client);
	case ECONNRESET:
	case EPIPE:
		return text_format("%s closed the connection; %s", bus->address, other_client);
	default:
		return text_format(
			"cannot reach %s: %s; check the address, the network, and that the display's LAN stays powered in standby",
			bus->address, strerror(bus->relay_error));
	}
}

/* It asks, since the cable may have come off since the last poll. Returns its ID, or 0. */
static unsigned int answering_neighbor(const struct monitor *silent)
{
	struct monitor *monitors;
	int count = ipc_list_monitors(silent->bus, &monitors), i = 0;
	struct necmon_msg request, reply;
	unsigned int id = 0;

	necmon_msg_command(&request, 0, NECMON_WIRE_POWER_STATUS);
	while (i < count && !monitors[i].online)
		i++;
	if (i < count &&
	    !ipc_command(&monitors[i], &request, NECMON_F_REPEATABLE | NECMON_F_FRESH, &reply))
		id = monitors[i].id;
	free(monitors);
	return id;
}

static const char *explain_silence(const struct bus *bus, struct monitor monitor)
{
	bool is_listed = monitor.id && !ipc_get_monitor(&monitor);
	unsigned int neighbor;

	if (monitor.id ? ids_has(&bus->garbled, monitor.id) : bus->garbled.count)
		return GARBLED_ADVICE;
	if (is_listed && monitor.online)
		return "no answer to this, though it answers other requests; the model may not have it";
	if (is_listed && monitor.power == NECMON_POWER_OFF)
		return "no answer since it was switched off; try 'necctl power on' first";
	neighbor = is_listed ? answering_neighbor(&monitor) : 0;
	if (neighbor)
		return text_format(
			"no answer, though display %u on the same line answers; check its mains power, %sand that its standby mode is not eco",
			neighbor, *monitor.model ? "" : "its monitor ID, ");
	if (*bus->address)
		return explain_lan_error(bus, -ETIMEDOUT);
	if (*bus->serdev || bus->watchdog_id)
		return SLOT_ADVICE;
	return text_format("no answer; check %s" CABLE_ADVICE,
			   is_listed && *monitor.model ? "its mains power, " : "");
}

const char *fail_explain(const struct monitor *monitor, int err)
{
	bool is_about_line = err == -ETIMEDOUT || err == -EBADMSG || err == -EINPROGRESS;
	struct bus bus;

	if (err == -EOPNOTSUPP && ipc_lacks_command())
		return "unsupported by this model";
	if (err == -EPERM && ipc_in_container())
		return device_explain(monitor ? monitor->bus : ANY_BUS) ?:
			       "not allowed; this container needs the device of each bus that it uses";
	if (is_about_line && monitor && !ipc_get_bus(monitor->bus, &bus)) {
		if (err == -ETIMEDOUT && !bus.relay_error)
			return explain_silence(&bus, *monitor);
		if (*bus.address)
			return explain_lan_error(&bus, err);
	}
	if (find_error(err)->message)
		return find_error(err)->message;
	return text_format("%s", *ipc_extack() ? ipc_extack() : strerror(-err));
}

void fail_report(const struct monitor *monitor, int err, const char *format, ...)
{
	const char *message, *all;
	struct json_object *object;
	va_list args;

	va_start(args, format);
	message = text_vformat_safe(format, args);
	va_end(args);
	report_status(err);
	if (!monitor) {
		report_note("%s", message);
		return;
	}
	if (monitor->id)
		report_note("display %u (%s%s%s): %s", monitor->id, monitor->label,
			    *monitor->label ? ", " : "", monitor_name(monitor), message);
	else
		report_note("%s: %s", monitor_name(monitor), message);

	object = report_monitor(monitor);
	all = json_object_get_string(json_object_object_get(object, "error")) ?: "";
	if (!*all)
		report_string(object, "errno", find_error(err)->name);
	text_join(&all, ". ", "%s", message);
	report_string(object, "error", all);
}

void fail_report_errno(const struct monitor *monitor, int err, const char *what)
{
	if (err && err != -EINTR)
		fail_report(monitor, err, "%s%s%s", what ?: "", what ? ": " : "",
			    fail_explain(monitor, err));
}

int fail_kept(const struct monitor *monitor, const char *what, const char *wanted, const char *held)
{
	return fail_on(
		monitor, -EIO,
		"%s: the display was sent '%s' but kept '%s'; it may not have that value, or not with its present settings",
		what, wanted, held);
}
