/* SPDX-License-Identifier: GPL-2.0 */
/*
 * keep: make displays match a profile, again and again.
 *
 * keep.c waits for events, signals and the clock. site.c decides which display to check when.
 * check.c is one check, which runs in a child process. So a display that is busy or silent holds up
 * no other, and the parent, which runs for years, never waits for the line.
 */
#ifndef NECCTL_KEEP_H
#define NECCTL_KEEP_H

#include "profile/profile.h"

/* The time between two checks of a display that gives no cause for one. */
#define KEEP_PERIOD_MS (15LL * 60 * 1000)

/* How often to try again if the driver cannot be reached. */
#define KEEP_DRIVER_RETRY_MS 2000

/*
 * A check's exit status is a mask of these. 0 means that the display is off, and may be.
 * @CHECK_FAILED: the display is not as wanted, or would not tell
 * @CHECK_CHANGED: something was corrected
 * @CHECK_SWITCHED_ON: its settings are left to the next check, so that other displays come on first
 * @CHECK_COMPLETE: it went through all the settings
 */
enum check_result {
	CHECK_FAILED = BIT(0),
	CHECK_CHANGED = BIT(1),
	CHECK_SWITCHED_ON = BIT(2),
	CHECK_COMPLETE = BIT(3),
};

/*
 * What to keep.
 * @bus: the argument of -b, or NULL
 */
struct wanted {
	struct profile profile;
	const char *bus;
};

/* The power mode that power_hours ask for at @when, or 0 if the display has no hours. */
int check_wanted_power(const struct profile *profile, const struct monitor *monitor, time_t when);

/* Returns why the profile must not be applied in full to this display, or NULL. Sends no frame. */
const char *check_why_refused(const struct wanted *wanted, const struct monitor *monitor);

/*
 * Corrects the display's power, or else its settings. Prints corrections on standard output, and all
 * else on standard error. @power is as from check_wanted_power(). Returns a mask of enum check_result.
 */
int check_display(const struct wanted *wanted, const struct monitor *monitor, int power);

/*
 * Follows the driver's list of displays, and the clock; ends the checks that are done, and starts those
 * that are due. Returns in how many ms to call it again at the latest.
 */
long long site_update(const struct wanted *wanted);

/* Has every display checked at once, whatever has failed before. */
void site_check_all(void);

/* Has a display checked because it has changed. */
void site_changed(const struct monitor *monitor);

/* When the wanted power of a display changes next, but at most KEEP_PERIOD_MS from now. */
time_t site_next_edge(const struct profile *profile);

void site_write_metrics(FILE *file);

/* Ends the running checks, and forgets every display. */
void site_clear(void);

#endif
