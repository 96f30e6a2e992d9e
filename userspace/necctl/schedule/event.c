// SPDX-License-Identifier: GPL-2.0
#include "schedule/event.h"

#include "base/fail.h"
#include "base/report.h"
#include "base/request.h"
#include "clock/calendar.h"
#include "clock/clock.h"

#define SWITCH_ON  1
#define SWITCH_OFF 2

#define REPEATS (SCHEDULE_DAILY | SCHEDULE_WEEKLY)
#define ON_DATE BIT(6)

#define NO_YEAR	 100
#define NO_MONTH 13
#define NO_DAY	 32

/* The bytes on the line. */
enum {
	ACTION,
	HOUR,
	MINUTE,
	INPUT,
	DAYS,
	TYPE,
	MODE,
	YEAR,
	MONTH,
	DAY,
};

/* The other bits of the type. */
static const struct necmon_name day_kinds[] = {
	{ "workday", BIT(3) }, { "weekend", BIT(4) }, { "holiday", BIT(5) }, {}
};

#define DAY_KINDS (BIT(3) | BIT(4) | BIT(5))

/* It is weekly because an M751 takes no type of 0. */
static const struct payload no_event = { EVENT_SIZE,
					 { SWITCH_ON, SCHEDULE_NO_HOUR, SCHEDULE_NO_MINUTE, 0, 0,
					   SCHEDULE_WEEKLY, 0, NO_YEAR, NO_MONTH, NO_DAY } };

bool schedule_event_is_empty(const struct payload *event)
{
	const u8 *bytes = event->bytes;

	return !bytes[ACTION] || schedule_decode_time(bytes[HOUR], bytes[MINUTE]) == SCHEDULE_NEVER;
}

/* The manuals reserve the other actions. One that a display has anyway is kept, and shown. */
static bool has_reserved_action(const struct payload *event)
{
	return event->bytes[ACTION] > SWITCH_OFF;
}

bool schedule_event_drop_picture_mode(struct payload *event)
{
	bool had_one = event->bytes[MODE];

	event->bytes[MODE] = 0;
	return had_one;
}

void schedule_event_normalize(struct schedule *program)
{
	if (program->repeat & SCHEDULE_DAILY || (program->repeat && program->days == EVERY_DAY)) {
		program->repeat = SCHEDULE_DAILY;
		program->days = EVERY_DAY;
	} else if (!program->repeat && program->days == EVERY_DAY) {
		program->days = 0;
	}
	if (program->on == SCHEDULE_NEVER) {
		program->input = 0;
		program->picture_mode = 0;
	}
}

/* All of it that a program can say. */
static struct schedule as_program(const struct payload *event)
{
	const u8 *bytes = event->bytes;
	struct schedule program = SCHEDULE_EMPTY;
	short time = schedule_decode_time(bytes[HOUR], bytes[MINUTE]);

	*(bytes[ACTION] == SWITCH_ON ? &program.on : &program.off) = time;
	program.input = bytes[INPUT];
	program.picture_mode = bytes[MODE];
	program.days = bytes[DAYS] & EVERY_DAY;
	program.repeat = bytes[TYPE] & REPEATS;
	program.enabled = bytes[TYPE] & SCHEDULE_ENABLED;
	schedule_event_normalize(&program);
	return program;
}

/* Daily is written as weekly on all days, because the M models have no other. */
static struct payload from_program(const struct schedule *program, enum half half)
{
	int time = half == HALF_ON ? program->on : program->off;
	struct payload event = { EVENT_SIZE, { SWITCH_ON + half, time / 60, time % 60 } };

	if (time == SCHEDULE_NEVER)
		return no_event;
	if (half == HALF_ON) {
		event.bytes[INPUT] = program->input;
		event.bytes[MODE] = program->picture_mode;
	}
	event.bytes[DAYS] = program->days;
	event.bytes[TYPE] = (program->repeat ? SCHEDULE_WEEKLY : 0) |
			    (program->enabled ? SCHEDULE_ENABLED : 0);
	return event;
}

static void set_date(struct payload *event, const struct date *date)
{
	event->bytes[TYPE] |= ON_DATE;
	event->bytes[YEAR] = date->year == DATE_ANY ? NO_YEAR : date->year;
	event->bytes[MONTH] = date->month == DATE_ANY ? NO_MONTH : date->month;
	event->bytes[DAY] = date->day == DATE_ANY ? NO_DAY : date->day;
}

static struct date get_date(const u8 *bytes)
{
	return (struct date){ bytes[YEAR] < NO_YEAR ? bytes[YEAR] : DATE_ANY,
			      bytes[MONTH] && bytes[MONTH] < NO_MONTH ? bytes[MONTH] : DATE_ANY,
			      bytes[DAY] && bytes[DAY] < NO_DAY ? bytes[DAY] : DATE_ANY };
}

/* Returns the bits of "workday,holiday", or 0. */
static u8 parse_day_kinds(char *list)
{
	u8 kinds = 0;

	for (const char *item; (item = strsep(&list, ","));) {
		if (text_lookup(day_kinds, item) < 0)
			return 0;
		kinds |= text_lookup(day_kinds, item);
	}
	return kinds;
}

/* Takes out the keys that a program lacks, and leaves the rest to its parser. */
static bool parse_event(const char *line, struct payload *event, const char **why)
{
	char *copy = text_strip_list_spaces(line);
	const char *common = "";
	bool has_date = false, has_days = false;
	struct schedule program;
	struct date date;
	u8 kinds = 0;
	char *rest;

	for (char *key = strtok_r(copy, " ", &rest); key; key = strtok_r(NULL, " ", &rest)) {
		if (text_match(key, "date") && !has_date) {
			has_date = calendar_parse_date(strtok_r(NULL, " ", &rest) ?: "", &date);
			if (!has_date)
				return false;
		} else if (text_match(key, "every") && !kinds) {
			kinds = parse_day_kinds(strtok_r(NULL, " ", &rest));
			if (!kinds)
				return false;
		} else {
			has_days = has_days || text_match(key, "days");
			text_join(&common, " ", "%s", key);
		}
	}
	if (schedule_parse(common, &program, why))
		return false;
	*event = no_event;
	if (schedule_is_empty(&program))
		return !has_date && !kinds;
	if (!program.repeat || (program.on != SCHEDULE_NEVER && program.off != SCHEDULE_NEVER))
		return false;
	if (!has_days && (has_date || kinds)) {
		program.repeat = 0;
		program.days = 0;
	}
	*event = from_program(&program, program.on == SCHEDULE_NEVER ? HALF_OFF : HALF_ON);
	event->bytes[TYPE] |= kinds;
	if (has_date)
		set_date(event, &date);
	return true;
}

const char *schedule_event_format(const struct payload *event)
{
	struct schedule program = as_program(event);
	struct date date = get_date(event->bytes);
	u8 type = event->bytes[TYPE];
	const char *text, *kinds = "";
	int field = program.on == SCHEDULE_NEVER ? SCHEDULE_OFF : SCHEDULE_ON;

	if (schedule_event_is_empty(event))
		return "none";
	if (has_reserved_action(event))
		text = text_format("action %u at", event->bytes[ACTION]);
	else
		text = schedule_field_names[field];
	text_add(&text, " %s", schedule_format_field(&program, field));
	if (program.repeat)
		text_add(&text, " days %s", schedule_format_field(&program, SCHEDULE_DAYS));
	else if (!(type & (DAY_KINDS | ON_DATE)))
		text_add(&text, " days none");
	for (const struct necmon_name *kind = day_kinds; kind->name; kind++) {
		if (type & kind->value)
			text_join(&kinds, ",", "%s", kind->name);
	}
	if (*kinds)
		text_add(&text, " every %s", kinds);
	if (type & ON_DATE)
		text_add(&text, " date %s", calendar_format_date(&date));
	text_add(&text, "%s", schedule_format_options(&program));
	return text;
}

bool schedule_event_to_program(const struct payload *event, struct schedule *program)
{
	*program = as_program(event);
	return !schedule_event_is_empty(event) && !has_reserved_action(event) && program->repeat &&
	       !(event->bytes[TYPE] & (DAY_KINDS | ON_DATE));
}

/* A program that runs once leaves its days in its events, where a date makes no use of them. */
static bool is_from_once(const struct payload *event)
{
	return !schedule_event_is_empty(event) && event->bytes[DAYS] &&
	       (event->bytes[TYPE] & (REPEATS | DAY_KINDS | ON_DATE)) == ON_DATE;
}

struct schedule schedule_event_join(const struct payload pair[HALVES], bool foreign[HALVES])
{
	struct schedule program = SCHEDULE_EMPTY;

	for (int half = 0; half < HALVES; half++) {
		struct schedule part;
		bool fits = (schedule_event_to_program(&pair[half], &part) ||
			     is_from_once(&pair[half])) &&
			    pair[half].bytes[ACTION] == SWITCH_ON + half;

		if (fits && schedule_is_empty(&program))
			program = part;
		else if (fits && part.days == program.days && part.repeat == program.repeat &&
			 part.enabled == program.enabled)
			program.off = part.off;
		else
			fits = false;
		foreign[half] = !fits && !schedule_event_is_empty(&pair[half]);
	}
	return program;
}

/* Moves @when on to the next time that it is @minutes past midnight on one of @days. */
static void advance(struct tm *when, int minutes, u8 days)
{
	when->tm_mday += minutes <= when->tm_hour * 60 + when->tm_min;
	when->tm_hour = 0;
	when->tm_min = minutes;
	for (timegm(when); !(days & BIT((when->tm_wday + WEEK - 1) % WEEK)); timegm(when))
		when->tm_mday++;
}

void schedule_event_split(const struct schedule *program, const struct tm *now,
			  struct payload pair[HALVES])
{
	const u8 marked = (program->days & EVERY_DAY) ?: EVERY_DAY;
	struct tm when = *now;
	u8 days = marked;

	for (int half = 0; half < HALVES; half++) {
		pair[half] = from_program(program, half);
		if (program->repeat || schedule_event_is_empty(&pair[half]))
			continue;
		advance(&when, half == HALF_ON ? program->on : program->off, days);
		set_date(&pair[half], &(struct date){ when.tm_year + TM_EPOCH - FIRST_YEAR,
						      when.tm_mon + 1, when.tm_mday });
		pair[half].bytes[DAYS] = marked;
		days = EVERY_DAY;
	}
}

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
	const char *wanted;
};

static int holds_event(const struct monitor *monitor, void *context)
{
	struct written *written = context;
	struct payload *stored = &written->io->events[written->entry];

	(void)monitor;
	stored->len = 0;
	return ask(written->io, written->entry) ?:
		       !strcmp(schedule_event_format(stored), written->wanted);
}

/* The original of a copy is about to be overwritten, so a copy is always confirmed. */
static int write_entry(struct event_io *io, unsigned int entry, const struct payload *event,
		       bool is_copy)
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
			    monitor_name(io->monitor), control.name);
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
	if (is_copy)
		err = request_confirm_always(io->monitor, err, holds_event, &written);
	else
		err = request_confirm(io->monitor, err, holds_event, &written);
	if (err == -EIO)
		return fail_kept(io->monitor, control.name, written.wanted,
				 schedule_event_format(stored));
	if (err == -EOPNOTSUPP)
		return fail_on(
			io->monitor, err,
			"%s: the display refuses '%s'; it may lack that input, or that kind of day",
			control.name, schedule_event_format(event));
	return fail_if(io->monitor, err, control.name);
}

int event_io_write(struct event_io *io, unsigned int entry, const struct payload *event)
{
	return write_entry(io, entry, event, false);
}

static const struct payload *pair_of(const struct event_io *io, unsigned int program)
{
	return &io->events[schedule_event_entry(program, HALF_ON)];
}

struct schedule program_events_join(const struct event_io *io, unsigned int program, u32 spared)
{
	struct payload pair[HALVES];
	bool foreign[HALVES];

	for (int half = 0; half < HALVES; half++)
		pair[half] = spared & BIT(schedule_event_entry(program, half)) ?
				     no_event :
				     pair_of(io, program)[half];
	return schedule_event_join(pair, foreign);
}

int program_events_read(struct event_io *io, unsigned int program, struct schedule *schedule)
{
	int err = 0;

	for (int half = 0; half < HALVES && !err; half++)
		err = event_io_read(io, schedule_event_entry(program, half));
	*schedule = program_events_join(io, program, 0);
	return err == -ERANGE ? 0 : err;
}

bool program_events_is_foreign(const struct event_io *io, unsigned int entry)
{
	unsigned int program = schedule_event_program(entry);
	bool foreign[HALVES];

	if (program > SCHEDULE_PROGRAMS)
		return !schedule_event_is_empty(&io->events[entry]);
	schedule_event_join(pair_of(io, program), foreign);
	return foreign[entry - schedule_event_entry(program, HALF_ON)];
}

/* Returns the highest free entry outside @program, 0 if there is none, or a negative errno. */
static int find_free(struct event_io *io, unsigned int program)
{
	for (unsigned int entry = event_io_capacity(io); entry; entry--) {
		int err = event_io_read(io, entry);

		/* Its model does not tell how many it has, and a refusal is slower than an answer. */
		if (err == -ERANGE)
			err = event_io_read_all(io);
		if (err)
			return err;
		if (io->events[entry].len && schedule_event_is_empty(&io->events[entry]) &&
		    schedule_event_program(entry) != program)
			return (int)entry;
	}
	return 0;
}

/* Copies the foreign event in @entry to a free one. Returns 1, or 0 if it may be overwritten. */
static int move_foreign(struct event_io *io, unsigned int entry,
			const struct foreign_policy *policy)
{
	const char *event = schedule_event_format(&io->events[entry]);
	unsigned int program = schedule_event_program(entry);
	int err, free = policy->overwrite ? 0 : find_free(io, program);

	if (free < 0)
		return fail_if(io->monitor, free, "schedule");
	if (!free && (policy->overwrite || policy->overwrite_if_full))
		return 0;
	if (!free)
		return fail_on(
			io->monitor, -EINVAL,
			"schedule%u needs the entry of event.%u (%s), and no other is free; add --force to overwrite it",
			program, entry, event);
	err = write_entry(io, free, &io->events[entry], true);
	if (err)
		return err;
	report_note("%s: event.%u is no part of schedule%u, so it moves to event.%d: %s",
		    monitor_name(io->monitor), entry, program, free, event);
	return 1;
}

/* An event that looks like part of the program may be someone else's, so any loss is told. */
static int replace(struct event_io *io, unsigned int entry, const struct payload *event,
		   bool is_kept)
{
	const char *old = schedule_event_format(&io->events[entry]);
	bool was_empty = schedule_event_is_empty(&io->events[entry]);
	int err = event_io_write(io, entry, event);

	if (!err && !was_empty && !is_kept &&
	    strcmp(old, schedule_event_format(&io->events[entry])) != 0)
		report_note("%s: schedule%u overwrites event.%u, which was: %s",
			    monitor_name(io->monitor), schedule_event_program(entry), entry, old);
	return err;
}

/* Events run once only on a date, so such a program needs the display's clock. */
static int make_events(const struct event_io *io, const struct schedule *schedule,
		       struct payload *pair)
{
	struct tm now = {};
	int err = schedule->repeat || schedule_is_empty(schedule) ? 0 :
								    clock_read(io->monitor, &now);

	if (!err)
		schedule_event_split(schedule, &now, pair);
	return fail_if(io->monitor, err, "clock");
}

/* Sets @skip for the entries to leave alone, and @kept for those whose event is safe elsewhere. */
static int make_room(struct event_io *io, unsigned int program, const struct payload *pair,
		     const struct foreign_policy *policy, u32 *skip, u32 *kept)
{
	for (int half = 0; half < HALVES; half++) {
		unsigned int entry = schedule_event_entry(program, half);
		bool is_needed = !schedule_event_is_empty(&pair[half]);
		bool is_foreign = program_events_is_foreign(io, entry);
		int moved = 0;

		if (is_needed && entry > event_io_capacity(io))
			return event_io_fail(io, -ERANGE, text_format("schedule%u", program));
		if (is_needed && policy->spared & BIT(entry))
			return fail_on(io->monitor, -EINVAL,
				       "schedule%u and event.%u are one entry; leave one out",
				       program, entry);
		if (!is_needed && (entry > event_io_capacity(io) || policy->spared & BIT(entry) ||
				   (is_foreign && !policy->overwrite)))
			*skip |= BIT(entry);
		else if (is_foreign)
			moved = move_foreign(io, entry, policy);
		if (moved < 0)
			return moved;
		*kept |= moved ? BIT(entry) : 0;
	}
	return 0;
}

int program_events_write(struct event_io *io, unsigned int program, const struct schedule *schedule,
			 const struct foreign_policy *policy)
{
	struct payload pair[HALVES];
	u32 skip = 0, kept = 0;
	int err = make_events(io, schedule, pair) ?:
			  make_room(io, program, pair, policy, &skip, &kept);

	for (int half = 0; half < HALVES && !err; half++) {
		unsigned int entry = schedule_event_entry(program, half);

		if (!(skip & BIT(entry)))
			err = replace(io, entry, &pair[half], kept & BIT(entry));
	}
	return err;
}

int program_events_enable(struct event_io *io, unsigned int program, bool enable)
{
	const struct payload *stored = pair_of(io, program);
	bool foreign[HALVES];
	int err = 0;

	schedule_event_join(stored, foreign);
	for (int half = 0; half < HALVES && !err; half++) {
		struct payload event = stored[half];

		event.bytes[TYPE] &= ~SCHEDULE_ENABLED;
		event.bytes[TYPE] |= enable ? SCHEDULE_ENABLED : 0;
		if (!foreign[half] && !schedule_event_is_empty(&event))
			err = event_io_write(io, schedule_event_entry(program, half), &event);
	}
	return err;
}

static int read_event(const struct monitor *monitor, const struct control *control,
		      struct payload *event)
{
	struct event_io io = { .monitor = monitor };
	int err = event_io_read(&io, control->selection);

	*event = io.events[control->selection];
	return err == -ERANGE ? -EOPNOTSUPP : err;
}

static int write_event(const struct monitor *monitor, const struct control *control,
		       const struct payload *event)
{
	struct event_io io = { .monitor = monitor };
	const struct payload *stored = &io.events[control->selection];
	int err = event_io_fail(&io, event_io_read(&io, control->selection), control->name);
	struct payload old = *stored;

	err = err ?: event_io_write(&io, control->selection, event);
	if (!err && !schedule_event_is_empty(&old) &&
	    memcmp(old.bytes, stored->bytes, EVENT_SIZE) != 0)
		report_note("%s: %s was: %s", monitor_name(monitor), control->name,
			    schedule_event_format(&old));
	return err;
}

/* As "1 2 10", or "none". The reply has a status, and then a bit for each of 16 events. */
static const char *format_enabled(const struct necmon_msg *msg)
{
	struct payload fields;
	const char *text = "";

	if (!payload_decode(msg, NECMON_CODE_DIGITS, PAYLOAD_MAX, &fields) || fields.len != 3)
		return text;
	for (unsigned int i = 0; i < 16; i++) {
		if (fields.bytes[1 + i / 8] & BIT(i % 8))
			text_join(&text, " ", "%u", i + 1);
	}
	return *text ? text : "none";
}

static const struct command_form form_event = {
	.size = EVENT_SIZE,
	.parse = parse_event,
	.format = schedule_event_format,
	.takes =
		"on|off HH:MM [days DAYS] [every workday,weekend,holiday] [date 2026-12-24] [input INPUT] [picture_mode MODE] [disabled], or none",
	.read = read_event,
	.write = write_event,
};

/* clang-format off */
const struct catalog_row event_catalog[] = {
	{ "event", .evidence = LATER,
	  .read = NECMON_WIRE_EVENT_READ, .write = NECMON_WIRE_EVENT_WRITE,
	  .form = &form_event, .slots = EVENTS_MAX, .tail = "00000000", .traits = ENTRIES,
	  .note = "'necctl schedule' shows them all" },
	{ "event_enable", .evidence = LATER, .write = NECMON_WIRE_EVENT_ENABLE,
	  .form = &form_byte, .base = 1, .max = EVENTS_MAX - 1, .tail = "01",
	  .note = "takes the number of an event" },
	{ "event_disable", .evidence = LATER, .write = NECMON_WIRE_EVENT_ENABLE,
	  .form = &form_byte, .base = 1, .max = EVENTS_MAX - 1, .tail = "00",
	  .note = "takes the number of an event" },
	{ "enabled_events", .evidence = LATER, .read = NECMON_WIRE_ENABLED_EVENTS_READ,
	  .format = format_enabled },
	{}
};
