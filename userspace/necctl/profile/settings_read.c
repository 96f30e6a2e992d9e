// SPDX-License-Identifier: GPL-2.0
/*
 * A display refuses what it lacks, and everything while it is off. Asking for its power mode after
 * each refusal would nearly double the frames. So a refusal counts only once the display has shown
 * that it is still on: by answering a later parameter, or in a power query after a run of refusals.
 */
#include "host/watchdog.h"
#include "job/job.h"
#include "monitor/control_io.h"
#include "monitor/request.h"
#include "monitor/state.h"
#include "output/fail.h"
#include "profile/setting_io.h"
#include "profile/settings_read.h"

#define OP_INPUT_EXT 0x1106

/* These take 16 s at most, which is too short for a display to go off and be ready again. */
#define REFUSALS_PER_POWER_QUERY 24

/* So many displays must have refused a setting before it is taken that their model lacks it. */
#define WITNESSES 2

/*
 * @alike: the displays of the same model whose modes equal this one's, as far as those are read
 * @doubted: the first refused setting since the display last showed that it is on, or NULL
 * @refusals: how many there have been since
 * @is_early: its model is of the P402's generation, or older
 * @names_each_input: 1 if it tells the name of any input, 0 if not, or -1 before that is known
 * @input: its input, or -1
 */
struct reader {
	struct schedule_io io;
	struct ids alike;
	const struct setting *doubted;
	unsigned int refusals;
	bool is_early;
	int names_each_input;
	int input;
};

/* Whether a display that lacks the setting before it lacks this one too. */
static bool follows(const struct setting *setting)
{
	const struct control *control = &setting->control;

	if (setting->program)
		return setting->program > 1;
	return control->row->traits & FOLLOWS ||
	       (control->row->traits & ENTRIES && control->selection > 1);
}

static bool is_name_of_input(const struct setting *setting)
{
	return !setting->program && setting->control.spec.read == NECMON_WIRE_NAME_OF_READ;
}

/* For a command or a program. The settings of a dump that follow another stand right after it. */
static bool lacks_command(const struct reader *reader, const struct setting *setting)
{
	const struct setting *first = setting;

	while (follows(first))
		first--;
	if (first != setting && first->cells[reader->io.monitor->id].lacking)
		return true;
	if (setting->program)
		return false;
	if (profile_event(setting) > event_io_capacity(&reader->io.events) ||
	    (is_name_of_input(setting) && !reader->names_each_input))
		return true;
	return !request_is_likely(reader->io.monitor, setting->control.spec.read);
}

/*
 * A refusal may be due to a mode or an option board, so another display's says little. But that is
 * unlikely for a setting that the model's manual does not have, on displays in the same modes.
 */
static bool is_known_lacking(const struct reader *reader, const struct setting *setting)
{
	if (setting->program || setting->control.row->form)
		return lacks_command(reader, setting);
	if (reader->is_early && setting->control.row->evidence == RECENT)
		return true;
	if (reader->alike.count < WITNESSES || setting->control.row->evidence != LATER ||
	    profile_is_mode(setting))
		return false;
	for (unsigned int i = 0; i < reader->alike.count; i++) {
		if (!setting->cells[reader->alike.id[i]].lacking)
			return false;
	}
	return true;
}

static struct ids same_early_model(const struct monitor *monitor,
				   const struct monitor *const *whole)
{
	bool is_early = monitor_generation(monitor) == NECMON_GEN_EARLY;
	struct ids ids = {};

	for (unsigned int id = 1; is_early && id <= NECMON_ID_MAX; id++) {
		if (whole[id] && !strcmp(whole[id]->model, monitor->model))
			ids_add(&ids, id);
	}
	return ids;
}

static void keep_same_mode(struct ids *alike, const struct setting *mode, const struct cell *cell)
{
	struct ids same = {};

	for (unsigned int i = 0; i < alike->count; i++) {
		const struct cell *other = &mode->cells[alike->id[i]];

		if (other->lacking == cell->lacking && other->value == cell->value)
			ids_add(&same, alike->id[i]);
	}
	*alike = same;
}

static void end_doubt(struct reader *reader)
{
	reader->doubted = NULL;
	reader->refusals = 0;
}

static int confirm_refusals(struct reader *reader)
{
	int err = state_check_on(reader->io.monitor, NECMON_F_FRESH);

	if (!err)
		end_doubt(reader);
	return err;
}

static void keep_value(struct reader *reader, const struct setting *setting, struct cell *cell)
{
	u16 opcode = setting->control.spec.opcode;

	/* Commands and the input are answered in standby too. */
	if (opcode && opcode != NECMON_OP_INPUT && opcode != OP_INPUT_EXT)
		end_doubt(reader);
	/* Omit input_ext if it equals input, or it would undo a user's edit of that line. */
	if (opcode == NECMON_OP_INPUT && cell->line)
		reader->input = cell->value;
	if (opcode == OP_INPUT_EXT && cell->value == reader->input)
		cell->line = 0;
	if (cell->line)
		setting_io_report(reader->io.monitor, setting, cell);
}

/* A refusal for another input may only mean that the display lacks that one. */
static int ask_if_it_names_each_input(struct reader *reader)
{
	struct control whole = control_named("input_name"),
		       present = control_select(&whole, reader->input);
	struct reading reading;
	int err = reader->input > 0 && reader->input <= UINT8_MAX ?
			  control_io_read(reader->io.monitor, &present, 0, &reading) :
			  -EOPNOTSUPP;

	reader->names_each_input = !err;
	return err == -EOPNOTSUPP ? 0 : err;
}

static int read_setting(struct reader *reader, struct setting *setting)
{
	struct cell *cell = &setting->cells[reader->io.monitor->id];
	int err;

	/* Restoring "armed" onto another display would restart a computer that does not feed it. */
	if (watchdog_owns(reader->io.monitor, &setting->control))
		return 0;
	if (is_name_of_input(setting) && reader->names_each_input < 0 &&
	    !is_known_lacking(reader, setting)) {
		err = ask_if_it_names_each_input(reader);
		if (err)
			return err;
	}
	cell->lacking = is_known_lacking(reader, setting);
	/* The name of the present input has a line of its own, which more models take. */
	if (cell->lacking ||
	    (is_name_of_input(setting) && setting->control.selection == reader->input))
		return 0;
	err = setting_io_read(&reader->io, setting, cell);
	/* Some displays answer NULL while they are off. */
	if (err == -EBUSY && confirm_refusals(reader) == -EHOSTDOWN)
		return -EHOSTDOWN;
	if (err)
		return err;
	if (profile_is_mode(setting))
		keep_same_mode(&reader->alike, setting, cell);
	if (!cell->lacking) {
		keep_value(reader, setting, cell);
		return 0;
	}
	reader->doubted = reader->doubted ?: setting;
	return ++reader->refusals < REFUSALS_PER_POWER_QUERY ? 0 : confirm_refusals(reader);
}

static size_t count_to_read(const struct reader *reader, const struct profile *profile, size_t from)
{
	size_t count = 0;

	for (size_t i = from; i < profile->count; i++)
		count += !is_known_lacking(reader, &profile->settings[i]);
	return count;
}

int settings_read(const struct monitor *monitor, const struct profile *profile,
		  const struct monitor **whole, const char **gap)
{
	struct reader reader = { .io = SCHEDULE_IO(monitor),
				 .is_early = monitor_generation(monitor) == NECMON_GEN_EARLY,
				 .names_each_input = -1,
				 .alike = same_early_model(monitor, whole),
				 .input = -1 };
	const struct setting *last = NULL;
	size_t left = 0;
	int err = 0;

	for (size_t i = 0; i < profile->count && !err; i++) {
		last = &profile->settings[i];
		if (!left || profile_is_mode(last) || (follows(last) && !follows(last - 1)))
			left = count_to_read(&reader, profile, i);
		if (!is_known_lacking(&reader, last))
			job_expect(left--, last->control.name);
		err = read_setting(&reader, &profile->settings[i]);
	}
	if (!err && reader.doubted)
		err = confirm_refusals(&reader);
	if (!err) {
		whole[monitor->id] = monitor;
		return 0;
	}
	*gap = (reader.doubted ?: last)->control.name;
	return fail_if(monitor, err, *gap);
}
