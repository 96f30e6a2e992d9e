// SPDX-License-Identifier: GPL-2.0
/* detach: take a port back from the driver. */
#include <unistd.h>

#include "base/complete.h"
#include "subcommands.h"
#include "bus/holder.h"
#include "bus/port.h"
#include "controls/watchdog.h"
#include "base/fail.h"
#include "base/report.h"
#include "base/buses.h"

static int detach(const struct args *args)
{
	char path[PATH_MAX];
	struct bus bus;
	int tty, err;

	if (args->count && args->option[OPT_BUS])
		return fail_usage("name the port once: with -b, or behind the command");
	err = buses_find_one(args->words[0] ?: args->option[OPT_BUS], &bus);
	if (err)
		return err;
	if (*bus.serdev)
		return fail(
			-EOPNOTSUPP,
			"necmon%d comes from the device tree, and has no tty to give back; to stop it, run 'echo %s | sudo tee /sys/bus/serial/drivers/necmon/unbind'",
			bus.number, bus.serdev);
	if (!port_of_bus(&bus, path))
		return fail(-ENODEV, "%s has no file in /dev; end the process that holds it",
			    bus.tty);
	tty = open(path, PORT_OPEN_FLAGS);
	if (tty < 0)
		return port_fail(path, -errno);
	err = bus.watchdog_armed && !bus.watchdog_nowayout ? watchdog_disarm(&bus) : 0;
	if (err && !args->option[OPT_FORCE]) {
		report_note("the port stays attached; add --force to detach it anyway");
	} else {
		int release_err = holder_release(tty);

		err = release_err ? port_fail(path, release_err) : err;
	}
	close(tty);
	return err;
}

static void complete(char *const *words, int count)
{
	(void)words;
	(void)count;
	complete_buses();
}

const struct subcommand cmd_detach = {
	.name = "detach",
	.usage = "[BUS]",
	.summary = "make it an ordinary port again",
	.help = "Take a port back from the driver. With one bus, it need not be named. An armed\n"
		"watchdog is disarmed first; if that fails, only --force detaches the port.\n\n"
		"  sudo necctl detach /dev/ttyUSB0",
	.options = TAKES(BUS) | TAKES(FORCE),
	.max = 1,
	.verbatim = true,
	.complete = complete,
	.run = detach,
};
