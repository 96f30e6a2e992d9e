// SPDX-License-Identifier: GPL-2.0
/*
 * doctor's checks of one display: why its screen may be black. Nothing comes from the cache, and a
 * read that fails is a problem too, since it may hide one.
 */
#include "base/fail.h"
#include "base/interrupt.h"
#include "base/job.h"
#include "base/request.h"
#include "bus/doctor.h"
#include "controls/io.h"
#include "controls/reply.h"

#define REQUESTS 6

#define FAULT_OVERHEAT_FIRST 0xa0
#define FAULT_OVERHEAT_LAST  0xa2
#define FAULT_LOG_FULL	     0xd0

/*
 * What is known of a display so far.
 * @power: its power mode, as on the line
 * @no_signal: its diagnosis or its timing report says so
 * @has_problem: one was reported
 * @is_gone: it has stopped answering, so it is asked nothing more
 */
struct screen {
	const struct monitor *monitor;
	int power;
	bool no_signal;
	bool has_problem;
	bool is_gone;
};

/* @format follows the display's name. */
static __printf(3, 4) void problem(struct screen *screen, const char *subject, const char *format,
				   ...)
{
	va_list args;

	va_start(args, format);
	finding(PROBLEM, subject, "%s%s", monitor_title(screen->monitor),
		text_vformat_safe(format, args));
	va_end(args);
	screen->has_problem = true;
}

/* Reports a failed read of @what, unless the display lacks that or is known not to be on. */
static bool was_read(struct screen *screen, const char *what, int err)
{
	struct monitor now = *screen->monitor;

	if (!err || err == -EOPNOTSUPP || screen->power != NECMON_POWER_ON)
		return !err;
	if (err == -EHOSTDOWN)
		problem(screen, "power", " has just gone off or to standby; run '%s power on'",
			necctl_for(screen->monitor));
	else if (err != -EINTR)
		problem(screen, "display", ": cannot check %s: %s", what,
			fail_explain(screen->monitor, err));
	screen->is_gone = err == -EHOSTDOWN || ipc_get_monitor(&now) || !now.online;
	return false;
}

static bool read_setting(struct screen *screen, const char *name, struct reading *reading)
{
	struct control control = control_named(name);

	return !screen->is_gone &&
	       was_read(screen, name,
			control_read(screen->monitor, &control, NECMON_F_FRESH, reading));
}

static bool read_report(struct screen *screen, const char *what, enum necmon_wire command,
			struct necmon_msg *reply)
{
	struct necmon_msg request = request_build(command, 0, 0);

	return !screen->is_gone &&
	       was_read(screen, what,
			request_send(screen->monitor, &request, NECMON_F_FRESH, reply));
}

static void report_silence(struct screen *screen, int err)
{
	struct monitor now = *screen->monitor;
	const char *necctl = necctl_for(&now);

	if (err == -EHOSTDOWN)
		problem(screen, "power", " is off or in standby; run '%s power on'", necctl);
	else if (err != -ETIMEDOUT)
		problem(screen, "display", ": %s", fail_explain(&now, err));
	else if (!ipc_get_monitor(&now) && now.power == NECMON_POWER_OFF)
		problem(screen, "power",
			" has not answered since it was switched off; run '%s power on'", necctl);
	else
		problem(screen, "display",
			": %s. Some are silent while off, so also run '%s power on'",
			fail_explain(&now, err), necctl);
}

/* Returns whether the display answers. */
static bool check_power(struct screen *screen)
{
	const struct monitor *monitor = screen->monitor;
	struct control control = control_named("power_mode");
	struct reading mode;
	int err = control_read(monitor, &control, NECMON_F_FRESH, &mode);

	if (request_was_refused(err) && monitor_answers_settings(monitor)) {
		finding(WARNING, "display", "%s is on, but does not tell its power mode",
			monitor_title(monitor));
		screen->power = NECMON_POWER_ON;
		return true;
	}
	if (err) {
		if (err != -EINTR)
			report_silence(screen, err);
		return false;
	}
	screen->power = mode.param.value;
	if (screen->power == NECMON_POWER_OFF)
		problem(screen, "power", " is off; run '%s power on'", necctl_for(monitor));
	else if (screen->power != NECMON_POWER_ON)
		problem(screen, "power",
			" is in %s, as when it has lost its signal; run '%s power on'", mode.text,
			necctl_for(monitor));
	return true;
}

static void report_fault(struct screen *screen, unsigned int code)
{
	if (code == FAULT_LOG_FULL)
		finding(WARNING, "fault", "%s reports that %s; see 'necctl playlog --help'",
			monitor_title(screen->monitor), reply_fault(code));
	else if (code >= FAULT_OVERHEAT_FIRST && code <= FAULT_OVERHEAT_LAST)
		problem(screen, "fault", " reports a fault: %s; clear its vents, and let it cool",
			reply_fault(code));
	else
		problem(screen, "fault",
			" reports a fault: %s; if that stays after its mains was off, have it serviced",
			reply_fault(code));
}

/* Many displays tell their faults while off, and one may be the reason why they are. */
static void check_faults(struct screen *screen)
{
	struct necmon_diagnosis diagnosis;
	struct necmon_msg reply;

	if (!read_report(screen, "diagnosis", NECMON_WIRE_DIAGNOSIS, &reply))
		return;
	necmon_reply_diagnosis(&reply, &diagnosis);
	for (unsigned int code = 0; code <= UINT8_MAX; code++) {
		if (!necmon_diagnosis_has(&diagnosis, code))
			continue;
		if (code == NECMON_FAULT_NO_SIGNAL)
			screen->no_signal = screen->power != NECMON_POWER_OFF;
		else
			report_fault(screen, code);
	}
}

/* The earliest models have no code for it in their diagnosis, so the timing report counts too. */
static void check_signal(struct screen *screen)
{
	bool is_on = screen->power == NECMON_POWER_ON;
	const char *name = "its input";
	struct necmon_msg timing;
	struct reading input;

	if (is_on && !screen->no_signal &&
	    read_report(screen, "signal", NECMON_WIRE_TIMING, &timing))
		screen->no_signal = reply_lacks_signal(&timing);
	if (!screen->no_signal)
		return;
	if (is_on && read_setting(screen, "input", &input))
		name = input.text;
	problem(screen, "signal",
		" has no signal on %s, or none that it can show; check the player and its cable. If the player is on another input, select that, as with '%s set input %s'",
		name, necctl_for(screen->monitor),
		text_match(name, "hdmi") ? "displayport" : "hdmi");
}

static void check_settings(struct screen *screen)
{
	const char *necctl = necctl_for(screen->monitor);
	struct reading reading;

	if (read_setting(screen, "screen_mute", &reading) && text_match(reading.text, "1"))
		problem(screen, "screen_mute",
			" has its screen muted; run '%s set screen_mute off'", necctl);
	if (read_setting(screen, "backlight", &reading) && !reading.param.value)
		problem(screen, "backlight", " has its backlight at 0; run '%s set backlight 70'",
			necctl);
}

static void check_standby_mode(const struct monitor *monitor)
{
	struct control control = control_named("standby_mode");
	struct reading mode;

	if (!control_read(monitor, &control, NECMON_F_FRESH | NECMON_F_UNEXPLAINED, &mode) &&
	    text_match(mode.text, "eco"))
		finding(WARNING, "display",
			"%s is set to eco standby, in which it may not hear 'power on'; run '%s set standby_mode normal --force'",
			monitor_title(monitor), necctl_for(monitor));
}

bool check_screen(const struct monitor *monitor)
{
	struct screen screen = { monitor };

	job_expect(REQUESTS, NULL);
	if (!check_power(&screen))
		return false;
	check_faults(&screen);
	check_signal(&screen);
	if (screen.power == NECMON_POWER_ON)
		check_settings(&screen);
	if (!screen.has_problem && !interrupt_pending())
		finding(OK, "display", "%s (%s%s%s) answers, and is on", monitor_name(monitor),
			monitor->label, *monitor->label ? ", " : "", monitor->model);
	if (screen.power == NECMON_POWER_ON && !screen.is_gone)
		check_standby_mode(monitor);
	return !screen.is_gone;
}
