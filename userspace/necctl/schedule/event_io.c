// SPDX-License-Identifier: GPL-2.0
#include "controls/command.h"
#include "schedule/event_io.h"
#include "base/request.h"
#include "base/fail.h"
#include "base/report.h"

/* Returns 0 if the model does not tell. */
static unsigned int documented_capacity(const struct monitor *monitor)
{
	switch (monitor_generation(monitor)) {
	case NECMON_GEN_G4:
		return EVENTS_MAX;
	case NECMON_GEN_MXX1:
		return 10;
	case NECMON_GEN_M751:
		return 14;
	default:
		return 0;
	}
}

unsigned int event_io_capacity(const struct event_io *io)
{
	return io->end ? io->end - 1 : documented_capacity(io->monitor) ?: EVENTS_MAX;
}

static int ask(struct event_io *io, unsigned int entry)
{
	struct control control = control_entry("event", entry);
	struct necmon_msg reply, request = command_read_request(&control);
	struct payload event;
	int err;

	if (io->events[entry].len)
		return 0;
	err = request_send(io->monitor, &request, NECMON_F_FRESH, &reply) ?:
		      command_decode_reply(&control, &reply, &event);
	if (!err)
		io->events[entry] = event;
	return err;
}

int event_io_read(struct event_io *io, unsigned int entry)
{
	bool is_known = documented_capacity(io->monitor);
	int err;

	if (entry > event_io_capacity(io))
		return -ERANGE;
	/* Only a refusal of the first entry shows that it has no events, and is remembered. */
	err = is_known ? 0 : ask(io, 1);
	if (err)
		return err;
	err = ask(io, entry);
	if (err != -EOPNOTSUPP || is_known)
		return err;
	io->end = entry;
	return -ERANGE;
}

int event_io_read_all(struct event_io *io)
{
	int err = 0;

	for (unsigned int entry = 1; !err; entry++)
		err = event_io_read(io, entry);
	return err == -ERANGE ? 0 : err;
}

bool event_io_ignores_picture_mode(const struct monitor *monitor)
{
	return monitor_generation(monitor) & NECMON_GEN_M;
}

int event_io_fail(const struct event_io *io, int err, const char *what)
{
	if (err != -ERANGE)
		return fail_if(io->monitor, err, what);
	return fail_on(io->monitor, err,
		       "%s: this display has room for %s%u events, or %u programs", what,
		       io->end ? "at most " : "", event_io_capacity(io),
		       event_io_capacity(io) / HALVES);
}

/* The short form lacks the event's place in the running order, so one of the zeros at its end. */
static int send_event(const struct event_io *io, struct necmon_msg request)
{
	request.len -= io->short_form ? 2 : 0;
	return request_write(io->monitor, &request);
}

struct written {
	struct event_io *io;
	unsigned int entry;
	struct text wanted;
};

static int holds_event(const struct monitor *monitor, void *context)
{
	struct written *written = context;
	struct payload *stored = &written->io->events[written->entry];

	(void)monitor;
	stored->len = 0;
	return ask(written->io, written->entry) ?:
		       !strcmp(schedule_event_format(stored).s, written->wanted.s);
}

static int write_entry(struct event_io *io, unsigned int entry, const struct payload *event,
		       bool always_confirms)
{
	struct control control = control_entry("event", entry);
	struct payload *stored = &io->events[entry], adapted = *event;
	struct written written = { .io = io, .entry = entry };
	struct necmon_msg request;
	int err = event_io_read(io, entry);

	if (err)
		return event_io_fail(io, err, control.name);
	if (event_io_ignores_picture_mode(io->monitor) &&
	    schedule_event_drop_picture_mode(&adapted))
		report_note("%s: %s: the picture mode is left out, because this model ignores it",
			    monitor_name(io->monitor).s, control.name);
	if (!memcmp(stored->bytes, adapted.bytes, EVENT_SIZE) ||
	    (schedule_event_is_empty(stored) && schedule_event_is_empty(event)))
		return 0;
	request = command_write_request(&control, &adapted);
	err = send_event(io, request);
	if (err == -EOPNOTSUPP && !io->short_form &&
	    !(monitor_generation(io->monitor) & NECMON_GEN_M)) {
		io->short_form = true;
		err = send_event(io, request);
		io->short_form = !err;
	}
	*stored = err ? (struct payload){} : adapted;
	written.wanted = schedule_event_format(&adapted);
	err = (always_confirms ? request_confirm_always : request_confirm)(io->monitor, err,
									   holds_event, &written);
	if (err == -EIO)
		return fail_kept(io->monitor, control.name, written.wanted.s,
				 schedule_event_format(stored).s);
	if (err == -EOPNOTSUPP)
		return fail_on(
			io->monitor, err,
			"%s: the display refuses '%s'; it may lack that input, or that kind of day",
			control.name, schedule_event_format(event).s);
	return fail_if(io->monitor, err, control.name);
}

int event_io_write(struct event_io *io, unsigned int entry, const struct payload *event)
{
	return write_entry(io, entry, event, false);
}

int event_io_copy(struct event_io *io, unsigned int from, unsigned int to)
{
	return write_entry(io, to, &io->events[from], true);
}
