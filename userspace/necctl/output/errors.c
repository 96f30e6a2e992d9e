// SPDX-License-Identifier: GPL-2.0
#include "output/errors.h"

#define PERMISSION_ADVICE "not allowed; use sudo, or join the group video"

/* clang-format off */
#define CAUSE(err, status, words) { #err, words, err, status }

static const struct cause {
	const char *name;
	const char *words;
	int err;
	int status;
} causes[] = {
	CAUSE(EINVAL, 2, NULL),
	CAUSE(ERANGE, 2, NULL),
	CAUSE(EOPNOTSUPP, 3, "unsupported by this model, or with its present input or settings"),
	CAUSE(EBUSY, 4, "the display is busy, or does not know this request; try again later"),
	CAUSE(EHOSTDOWN, 4, "the display is off or in standby; try 'necctl power on' first"),
	CAUSE(ETIMEDOUT, 5,
	      "no answer; check the monitor ID, that the cable is a null-modem cable, that the display's external control is set to RS-232 and not LAN, and that its standby mode is not eco"),
	CAUSE(EBADMSG, 5,
	      "only damaged replies; check the cable, and that no two displays share an ID"),
	CAUSE(EINPROGRESS, 5,
	      "the port has stopped sending and cannot take the command back, so it may still take effect; unplug the adapter to discard it"),
	CAUSE(ENODEV, 5,
	      "no such display, or its port is gone; see 'necctl list', or try 'necctl scan'"),
	CAUSE(EPERM, 6, PERMISSION_ADVICE),
	CAUSE(EACCES, 6, PERMISSION_ADVICE),
	CAUSE(EAGAIN, 1, "the line's queue is full; try again later"),
	CAUSE(ENOPKG, 1,
	      "the necmon module is not loaded; 'sudo necctl attach PORT' loads it, and 'necctl doctor' tells why it is missing"),
	CAUSE(EINTR, 1, NULL),
	CAUSE(EIO, 1, NULL),
}, other_cause = { "EIO", NULL, EIO, 1 };

/* clang-format on */

static const struct cause *cause_of(int err)
{
	for (size_t i = 0; i < ARRAY_SIZE(causes); i++) {
		if (causes[i].err == -err)
			return &causes[i];
	}
	return &other_cause;
}

int cause_status(int err)
{
	return cause_of(err)->status;
}

const char *cause_name(int err)
{
	return cause_of(err)->name;
}

/* The advice for a serial line would be wrong here: choosing RS-232 cuts the link. */
static struct text lan_words(const struct bus *bus, int err)
{
	static const char other_client[] =
		"check that no other program holds the display's one connection";

	if (err == -EINPROGRESS)
		return text_of("the command has not reached %s yet, and may still take effect",
			       bus->address);
	if (err == -EBADMSG)
		return text_of(
			"only damaged replies from %s; check that no two displays share an ID",
			bus->address);
	switch (bus->relay_error) {
	case 0:
		return text_of(
			"no answer from %s; check the monitor ID, that the display's LAN stays powered in standby, and that no other program is connected to it",
			bus->address);
	case ECONNREFUSED:
		return text_of(
			"%s refused the connection; %s, and that its external control is set to LAN",
			bus->address, other_client);
	case ECONNRESET:
	case EPIPE:
		return text_of("%s closed the connection; %s", bus->address, other_client);
	default:
		return text_of(
			"cannot reach %s: %s; check the address, the network, and that the display's LAN stays powered in standby",
			bus->address, strerror(bus->relay_error));
	}
}

struct text cause_words(int bus, int err)
{
	bool is_about_line = err == -ETIMEDOUT || err == -EBADMSG || err == -EINPROGRESS;
	struct bus found;

	if (is_about_line && bus != ANY_BUS && !ipc_bus(bus, &found) && *found.address)
		return lan_words(&found, err);
	return text_of("%s", cause_of(err)->words ?: *ipc_detail() ? ipc_detail() : strerror(-err));
}
