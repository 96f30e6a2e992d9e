// SPDX-License-Identifier: GPL-2.0
#include "lib/ipc.h"
#include "output/errors.h"

#define PERMISSION_ADVICE "not allowed; use sudo, or join the group video"
#define SLOT_ADVICE \
	"no answer; check the monitor ID, that the bus is on the right UART, and that monitor control is on in the Compute Module menu of the display that holds this computer"

/* clang-format off */
#define ERROR(err, status, message) { #err, message, err, status }

static const struct error_info {
	const char *name;
	const char *message;
	int err;
	int status;
} errors[] = {
	ERROR(EINVAL, 2, NULL),
	ERROR(ERANGE, 2, NULL),
	ERROR(EOPNOTSUPP, 3, "unsupported by this model, or with its present input or settings"),
	ERROR(EBUSY, 4, "the display is busy, or does not know this request; try again later"),
	ERROR(EHOSTDOWN, 4, "the display is off or in standby; try 'necctl power on' first"),
	ERROR(ETIMEDOUT, 5,
	      "no answer; check the monitor ID, that the cable is a null-modem cable, that the display's external control is set to RS-232 and not LAN, and that its standby mode is not eco"),
	ERROR(EBADMSG, 5,
	      "only damaged replies; check the cable, and that no two displays share an ID"),
	ERROR(EINPROGRESS, 5,
	      "the port has stopped sending and cannot take the command back, so it may still take effect; unplug the adapter to discard it"),
	ERROR(ENODEV, 5,
	      "no such display, or its port is gone; see 'necctl list', or try 'necctl scan'"),
	ERROR(EPERM, 6, PERMISSION_ADVICE),
	ERROR(EACCES, 6, PERMISSION_ADVICE),
	ERROR(EAGAIN, 1, "the line's queue is full; try again later"),
	ERROR(ENOPKG, 1,
	      "the necmon module is not loaded; 'sudo necctl attach PORT' loads it, and 'necctl doctor' tells why it is missing"),
	ERROR(EINTR, 1, NULL),
	ERROR(EIO, 1, NULL),
}, other_error = { "EIO", NULL, EIO, 1 };

/* clang-format on */

static const struct error_info *find_error(int err)
{
	for (size_t i = 0; i < ARRAY_SIZE(errors); i++) {
		if (errors[i].err == -err)
			return &errors[i];
	}
	return &other_error;
}

int errors_exit_status(int err)
{
	return find_error(err)->status;
}

const char *errors_name(int err)
{
	return find_error(err)->name;
}

/* The advice for a serial port would be wrong here: choosing RS-232 cuts a LAN link. */
static struct text explain_lan_error(const struct bus *bus, int err)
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

struct text errors_explain(int bus, int err)
{
	bool is_about_line = err == -ETIMEDOUT || err == -EBADMSG || err == -EINPROGRESS;
	struct bus found;

	if (is_about_line && bus != ANY_BUS && !ipc_get_bus(bus, &found)) {
		if (*found.address)
			return explain_lan_error(&found, err);
		if (err == -ETIMEDOUT && (*found.serdev || found.watchdog_id))
			return text_format("%s", SLOT_ADVICE);
	}
	return text_format("%s", find_error(err)->message ?:
					 *ipc_extack()	  ? ipc_extack() :
							    strerror(-err));
}
