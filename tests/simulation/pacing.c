// SPDX-License-Identifier: GPL-2.0
/* When the line has to stay quiet: before each frame, after a slow write, and during auto ID. */
#include "display/message.h"
#include "line/bus.h"
#include "simulation.h"

#define NEC_PAUSE_MS	    600
#define AFTER_POWER_MS	    15000
#define AFTER_OTHER_SLOW_MS 10000

/* Longer than the driver can take to notice that a port sends again. */
#define PORT_SETTLED_MS 2000

static ktime_t quiet_until[LAST_ID + 1], excused_at[LAST_ID + 1];

bool model_needs_pause(const struct model *model)
{
	return !model_is(model, G3 | G4 | M751);
}

/* Return: the display at @id, if the driver knows that very one. */
static struct display *known_display(unsigned int id)
{
	struct display *display = bus_find_display(id);

	if (!display || !bus->monitors[id] || !announced[id].has_device ||
	    announced[id].serial != history_now(id, SERIAL) ||
	    strcmp(announced[id].status.model, display->model->name))
		return NULL;
	return display;
}

static u32 required_pause_ms(unsigned int target)
{
	if (!bus->transport.pacing.is_auto)
		return bus->transport.pacing.fixed_ms;
	if (target && !bus->monitors[target])
		return NEC_PAUSE_MS;
	for_each_id(id) {
		if (known_display(id) && model_needs_pause(known_display(id)->model))
			return NEC_PAUSE_MS;
	}
	return 0;
}

static void check_pause(const struct necmon_msg *msg, unsigned int target)
{
	u32 pause_ms = required_pause_ms(target);
	ktime_t since = ms_ago(pause_ms);

	if (!pause_ms || line.blocked_until > ms_ago(PORT_SETTLED_MS))
		return;
	check(line.sent_at < since, "%s follows another frame within %u ms", message_text(msg),
	      pause_ms);
	/*
	 * Noise may never end, so the driver waits for it for timeout_ms at most, and not at all while
	 * a frame for the watchdog is due.
	 */
	if (is_watchdog_frame(msg) || bus->transport.urgent.at <= ktime_get())
		return;
	check(line.received_at < since || line.sent_at < ms_ago(tunable(NECMON_TIMEOUT_MS)),
	      "%s follows a received byte within %u ms", message_text(msg), pause_ms);
}

void pacing_slow_write_done(const struct write *write)
{
	unsigned int id = necmon_addr_id(write->msg.dest);
	u32 wait_ms = write->fact == POWER ? AFTER_POWER_MS : AFTER_OTHER_SLOW_MS;

	if (id && phase == CALM && bus->transport.pacing.is_auto && known_display(id) &&
	    !model_needs_pause(known_display(id)->model) && excused_at[id] < write->sent_at)
		quiet_until[id] = ktime_add_ms(write->sent_at, wait_ms);
}

/* A raw client need not wait, and the answer that it gets may end the wait for all. */
static void check_wait_after_slow_write(const struct necmon_msg *msg, unsigned int id)
{
	if (raw_requests || phase != CALM) {
		quiet_until[id] = 0;
		excused_at[id] = ktime_get();
	}
	check(ktime_get() >= quiet_until[id], "%s comes too soon after a slow write",
	      message_text(msg));
}

static void check_nobody_is_busy(const struct necmon_msg *msg)
{
	for_each_id(id) {
		struct display *display = bus_find_display(id);

		check(!display || ktime_get() >= display->null_until,
		      "%s is broadcast while display %u is busy", message_text(msg), id);
	}
}

static void check_no_auto_id_runs(const struct necmon_msg *msg)
{
	for_each_id(id) {
		struct display *display = bus_find_display(id);

		check(!display || display->chain.job != JOB_AUTO_ID, "%s is sent during auto ID",
		      message_text(msg));
	}
}

void pacing_before_frame(const struct necmon_msg *msg)
{
	unsigned int id = necmon_addr_id(msg->dest);

	check_pause(msg, id);
	if (is_watchdog_frame(msg) || msg->type == NECMON_COMMAND_REPLY)
		return;
	if (id && id <= LAST_ID)
		check_wait_after_slow_write(msg, id);
	if (!id && phase == CALM && msg->type != NECMON_GET)
		check_nobody_is_busy(msg);
	if (phase != CALM && phase != ENDING && line_was_clean_for(MINUTE_MS))
		check_no_auto_id_runs(msg);
}
