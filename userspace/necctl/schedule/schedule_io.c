// SPDX-License-Identifier: GPL-2.0
#include "base/request.h"
#include "schedule/schedule_io.h"
#include "base/fail.h"

static int read_form(const struct monitor *monitor, unsigned int program, bool old_form,
		     struct schedule *schedule)
{
	enum necmon_wire command = old_form ? NECMON_WIRE_SCHEDULE_READ_OLD :
					      NECMON_WIRE_SCHEDULE_READ;
	struct necmon_msg reply, request = request_build(command, 2, program - 1);
	int err = request_send(monitor, &request, NECMON_F_FRESH, &reply);

	if (err)
		return err;
	return schedule_decode(&reply, NECMON_CODE_DIGITS, old_form, schedule) == program ?
		       0 :
		       -EBADMSG;
}

static int read_program(struct schedule_io *io, unsigned int program, struct schedule *schedule)
{
	int old_err, err = read_form(io->monitor, program, io->old_form, schedule);

	if (io->old_form || (err != -EOPNOTSUPP && err != -EBUSY))
		return err;
	old_err = read_form(io->monitor, program, true, schedule);
	if (old_err)
		return old_err;
	/*
	 * A NULL reply may have meant "busy" and not "unknown". Try the new form once more, because
	 * the old one would lose the input and the picture mode.
	 */
	if (err == -EBUSY)
		err = read_form(io->monitor, program, false, schedule);
	io->old_form = err == -EOPNOTSUPP || err == -EBUSY;
	return io->old_form ? 0 : err;
}

int schedule_io_find_form(struct schedule_io *io)
{
	int err = 0;

	if (io->has_events || io->has_programs)
		return 0;
	if (request_is_too_new(io->monitor, NECMON_WIRE_EVENT_READ))
		err = -EOPNOTSUPP;
	else if (!request_is_documented(io->monitor, NECMON_WIRE_EVENT_READ))
		err = event_io_read(&io->events, 1);
	io->has_events = !err;
	io->has_programs = err == -EOPNOTSUPP;
	return io->has_programs ? 0 : err;
}

int schedule_io_read(struct schedule_io *io, unsigned int program, struct schedule *schedule)
{
	int err = schedule_io_find_form(io);

	if (err)
		return err;
	return io->has_events ? program_events_read(&io->events, program, schedule) :
				read_program(io, program, schedule);
}

void schedule_io_adapt(const struct schedule_io *io, struct schedule *schedule)
{
	if (!io->has_events)
		return;
	schedule_event_normalize(schedule);
	if (event_io_ignores_picture_mode(io->monitor))
		schedule->picture_mode = 0;
}

struct written {
	const struct schedule_io *io;
	unsigned int program;
	struct text wanted;
	struct text now;
};

static int holds_program(const struct monitor *monitor, void *context)
{
	struct written *written = context;
	struct schedule now;
	int err = read_form(monitor, written->program, written->io->old_form, &now);

	if (err)
		return err;
	written->now = schedule_format(&now);
	return !strcmp(written->now.s, written->wanted.s);
}

/* Sends @request, after which the program is to be @wanted. */
static int write_program(const struct schedule_io *io, unsigned int program,
			 const struct necmon_msg *request, const struct schedule *wanted)
{
	struct written written = { .io = io,
				   .program = program,
				   .wanted = schedule_format(wanted) };
	struct text name = text_format("schedule%u", program);
	int err = request_confirm(io->monitor, request_write(io->monitor, request), holds_program,
				  &written);

	if (err == -EIO)
		return fail_kept(io->monitor, name.s, written.wanted.s, written.now.s);
	return fail_if(io->monitor, err, name.s);
}

int schedule_io_write(struct schedule_io *io, unsigned int program, const struct schedule *schedule,
		      const struct foreign_policy *policy)
{
	struct necmon_msg request;

	if (io->has_events)
		return program_events_write(&io->events, program, schedule, policy);
	if (!schedule_encode(schedule, program, io->old_form, &request))
		return fail_on(
			io->monitor, -EOPNOTSUPP,
			"schedule%u: this display has the old form of schedules, with no picture mode and only the inputs dvi, vga, rgbhv, component1, video1 and svideo",
			program);
	return write_program(io, program, &request, schedule);
}

int schedule_io_enable(struct schedule_io *io, unsigned int program, const struct schedule *wanted)
{
	struct necmon_msg request = request_build(NECMON_WIRE_SCHEDULE_ENABLE, 2, program - 1);

	if (io->has_events)
		return program_events_enable(&io->events, program, wanted->enabled);
	necmon_msg_append(&request, 2, wanted->enabled);
	return write_program(io, program, &request, wanted);
}
