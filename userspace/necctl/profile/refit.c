// SPDX-License-Identifier: GPL-2.0
#include "base/report.h"
#include "profile/refit.h"

/* @entries is how many events the display has; 0 if it has programs. */
struct fitter {
	const struct profile *profile;
	const struct monitor *monitor;
	unsigned int entries;
};

bool refit_prepare(struct profile *profile)
{
	struct control event = control_entry("event", 1);

	if (!profile->count || !profile_event(&profile->settings[profile->count - 1]))
		return true;
	strcpy(event.name, "event");
	return profile_add_each(profile, &event);
}

u32 refit_claimed(const struct profile *profile, unsigned int id)
{
	u32 claimed = 0;

	for (size_t i = profile->count; i-- && profile_event(&profile->settings[i]);)
		claimed |= profile_cell(&profile->settings[i], id) ?
				   BIT(profile_event(&profile->settings[i])) :
				   0;
	return claimed;
}

static bool is_used(const struct setting *setting, unsigned int id)
{
	const struct cell *cell = profile_cell(setting, id);

	return cell && !profile_is_empty_entry(setting, cell);
}

static void move(const struct fitter *fitter, struct setting *from, struct setting *to,
		 struct cell cell)
{
	unsigned int id = fitter->monitor->id;

	report_note("%s has no %s, so that becomes %s", monitor_name(fitter->monitor).s,
		    from->control.name, to->control.name);
	cell.line = 1;
	to->cells[id] = cell;
	from->cells[id] = (struct cell){ .line = 1, .dropped = true };
}

/* Returns the lowest program that says none, and whose entries the display has and no event claims. */
static struct setting *find_spare_program(const struct fitter *fitter)
{
	unsigned int id = fitter->monitor->id;
	u32 claimed = fitter->entries ? refit_claimed(fitter->profile, id) : 0;

	for (unsigned int program = 1; program <= SCHEDULE_PROGRAMS; program++) {
		struct setting *setting = profile_find(fitter->profile, NULL, program);
		unsigned int last = schedule_event_entry(program, HALF_OFF);

		if (setting && profile_cell(setting, id) && !is_used(setting, id) &&
		    (!fitter->entries ||
		     (last <= fitter->entries && !(claimed & (BIT(last) | BIT(last - 1))))))
			return setting;
	}
	return NULL;
}

/* Whether the profile leaves this entry empty, by its own line or by that of its program. */
static bool is_spare_entry(const struct fitter *fitter, const struct setting *event)
{
	unsigned int id = fitter->monitor->id, entry = profile_event(event),
		     program = schedule_event_program(entry);
	const struct setting *owner = program <= SCHEDULE_PROGRAMS ?
					      profile_find(fitter->profile, NULL, program) :
					      NULL;
	const struct cell *cell = owner ? profile_cell(owner, id) : NULL;

	if (profile_cell(event, id))
		return !is_used(event, id);
	return cell && (entry == schedule_event_entry(program, HALF_ON) ?
				cell->schedule.on :
				cell->schedule.off) == SCHEDULE_NEVER;
}

static struct setting *find_spare_entry(const struct fitter *fitter)
{
	for (unsigned int entry = fitter->entries; entry; entry--) {
		struct control control = control_entry("event", entry);
		struct setting *event = profile_find(fitter->profile, &control, 0);

		if (event && is_spare_entry(fitter, event))
			return event;
	}
	return NULL;
}

static void refit(const struct fitter *fitter, struct setting *setting)
{
	struct cell cell = *profile_cell(setting, fitter->monitor->id);
	struct setting *spare = NULL;

	if (setting->program ||
	    (!fitter->entries && schedule_event_to_program(&cell.payload, &cell.schedule)))
		spare = find_spare_program(fitter);
	else if (fitter->entries)
		spare = find_spare_entry(fitter);
	if (spare)
		move(fitter, setting, spare, cell);
}

/* Whether it needs more than so many @entries. A program needs none on a display that has no events. */
static bool exceeds(const struct setting *setting, unsigned int entries)
{
	if (setting->program)
		return entries && schedule_event_entry(setting->program, HALF_OFF) > entries;
	return profile_event(setting) > entries;
}

int refit_schedules(struct schedule_io *io, const struct profile *profile)
{
	struct fitter fitter = { profile, io->monitor, 0 };

	for (size_t i = 0; i < profile->count; i++) {
		struct setting *setting = &profile->settings[i];
		unsigned int entry = setting->program ?
					     schedule_event_entry(setting->program, HALF_OFF) :
					     profile_event(setting);
		int err;

		if (!entry || !is_used(setting, io->monitor->id))
			continue;
		err = schedule_io_find_form(io) ?:
			      io->has_events	? event_io_read(&io->events, entry) :
						  0;
		if (err == -ERANGE)
			err = event_io_read_all(&io->events);
		if (err)
			return err;
		fitter.entries = io->has_events ? event_io_capacity(&io->events) : 0;
		if (exceeds(setting, fitter.entries))
			refit(&fitter, setting);
	}
	return 0;
}
