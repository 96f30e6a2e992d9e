// SPDX-License-Identifier: GPL-2.0
/*
 * wall: spread one picture over several displays. Either each is told its place, or with --auto the
 * first tiles its own chain, and each place is then checked.
 */
#include <stdlib.h>

#include "base/fail.h"
#include "base/job.h"
#include "base/report.h"
#include "base/request.h"
#include "base/targets.h"
#include "controls/control.h"
#include "controls/io.h"
#include "controls/reply.h"
#include "subcommands.h"
#include "wall/chain.h"

#define WHAT "auto tiling"

#define SIDE_MAX       10
#define FOR_ALL_INPUTS 0
#define DP_VERSION_MAX 2

static const struct option_spec opt_auto = {
	"auto", .help = "have the displays number and tile themselves"
};

/* @targets are in reading order. @columns is 0 for "off". With --auto they are tiled already. */
struct wall {
	const struct args *args;
	struct targets targets;
	int columns;
	int rows;
};

/* Returns the value on the line, or a negative errno. */
static int read_value(const struct monitor *monitor, struct control control)
{
	struct reading reading;

	return control_read(monitor, &control, NECMON_F_FRESH, &reading) ?: reading.param.value;
}

/* Returns 0 for any other input, 1 for DisplayPort 1.1a, 2 for a later one, or a negative errno. */
static int read_dp_version(const struct monitor *first, int input)
{
	const char *name = reply_input_name(input);
	const char *port = text_after(name, "displayport");
	int version;

	if (!port)
		return 0;
	version = read_value(first, control_entry("dp_version", *port ? *port - '0' : 1));
	return version == -EOPNOTSUPP ? DP_VERSION_MAX : MIN(version, DP_VERSION_MAX);
}

/* The M751 wants the DisplayPort version too. A model that is not known gets that form second. */
static int send_start(const struct monitor *first, struct necmon_msg request, int input)
{
	unsigned int generation = monitor_generation(first);
	int version, err = generation == NECMON_GEN_M751 ? -EOPNOTSUPP :
							   chain_run(first, &request, WHAT);

	if (err != -EOPNOTSUPP)
		return err;
	if (generation && generation != NECMON_GEN_M751)
		return fail_if(first, err, WHAT);
	version = read_dp_version(first, input);
	if (version < 0)
		return fail_if(first, version, "dp_version");
	necmon_msg_append(&request, 2, version);
	err = chain_run(first, &request, WHAT);
	return err == -EOPNOTSUPP ? fail_if(first, err, WHAT) : err;
}

/* Spreads the present input of @first over its chain, whose displays are numbered from 1. */
static int start_auto_tiling(const struct monitor *first, const struct wall *wall)
{
	struct necmon_msg request = request_build(NECMON_WIRE_AUTO_TILE_START, 2, wall->columns);
	int input;

	if (request_is_too_new(first, NECMON_WIRE_AUTO_TILE_START))
		return fail_if(first, -EOPNOTSUPP, WHAT);
	input = read_value(first, control_named("input"));
	if (input < 0 || input > UINT8_MAX)
		return fail_if(first, input < 0 ? input : -EBADMSG, WHAT);
	necmon_msg_append(&request, 2, wall->rows);
	/* The manuals give this byte no other value, and no name. */
	necmon_msg_append(&request, 2, 1);
	necmon_msg_append(&request, 2, input);
	necmon_msg_append(&request, 2, FOR_ALL_INPUTS);
	return send_start(first, request, input);
}

static int check_tile(const struct monitor *monitor, const struct control *control, u16 value)
{
	struct reading now;
	int has_value = control_has_value(monitor, control, value, &now);

	if (has_value)
		return fail_if(monitor, MIN(has_value, 0), control->name);
	return fail_kept(monitor, control->name, value_format(control, value), now.text);
}

static int write_tile(const struct monitor *monitor, const struct wall *wall, const char *name,
		      int number)
{
	struct control control = control_named(name);
	const char *word = text_format("%d", number), *why;
	u16 value;
	int err;

	if (value_parse(&control, word, &value, &why))
		return fail_on(monitor, -EINVAL, "%s", why);
	if (option(wall->args, &opt_auto))
		return ipc_verifies(monitor->bus) ? check_tile(monitor, &control, value) : 0;
	err = control_write(monitor, &control, value, CHECK_AFTER);
	if (!err)
		report_put(monitor, name, value_to_json(&control, word));
	return err;
}

static int tile_monitor(const struct monitor *monitor, const void *context)
{
	const struct wall *wall = context;
	const struct {
		const char *name;
		int number;
	} steps[] = {
		{ "tile_columns", wall->columns },
		{ "tile_rows", wall->rows },
		{ "tile_position", (int)(monitor - wall->targets.monitors) + 1 },
		{ "tile_enable", wall->columns > 0 },
	};
	size_t first = wall->columns ? 0 : ARRAY_SIZE(steps) - 1;

	job_expect(ARRAY_SIZE(steps) - first, NULL);
	for (size_t i = first; i < ARRAY_SIZE(steps); i++) {
		int err = write_tile(monitor, wall, steps[i].name, steps[i].number);

		if (err)
			return err;
	}
	return option(wall->args, &opt_save) ? control_save(monitor) : 0;
}

static int parse_size(const char *word, struct wall *wall)
{
	const char *at = word;

	if (text_match(word, "off"))
		return 0;
	wall->columns = (int)text_parse_uint(&at, SIDE_MAX);
	at = text_after(at, "x") ?: "";
	wall->rows = (int)text_parse_uint(&at, SIDE_MAX);
	if (wall->columns < 1 || wall->rows < 1 || *at)
		return fail_usage("'%s' is no size from 1x1 to %dx%d, nor off", word, SIDE_MAX,
				  SIDE_MAX);
	return 0;
}

/* To confirm and to save: the displays from ID 1 on, or after "off" those that were selected. */
static int visit_tiles(struct wall *wall, struct args on_bus)
{
	int err, tiles = wall->columns * wall->rows;

	on_bus.selector = tiles ? (struct selector){ .kind = SELECT_IDS } : wall->args->selector;
	for (int id = 1; id <= tiles; id++)
		ids_add(&on_bus.selector.ids, id);
	err = targets_find(&on_bus, TARGETS_DEFAULT_ALL, &wall->targets);
	foreach_target(&wall->targets, tile_monitor, wall);
	free(wall->targets.monitors);
	return err;
}

static int tile_automatically(struct wall *wall)
{
	const struct args *args = wall->args;
	int tiles = wall->columns * wall->rows;
	struct monitor first;
	struct args all;
	int err = chain_find_first(args, NECMON_WIRE_AUTO_TILE_START, NECMON_WIRE_AUTO_TILE_START,
				   tiles, &first);

	if (!err && tiles)
		err = start_auto_tiling(&first, wall);
	else if (!err)
		err = chain_send_either(&first, NECMON_WIRE_AUTO_TILE_OFF,
					NECMON_WIRE_AUTO_TILE_OFF_M, WHAT);
	if (err)
		return err;
	all = chain_select_all(first.bus);
	if (ipc_verifies(first.bus) || option(args, &opt_save))
		err = visit_tiles(wall, all);
	if (err || !tiles)
		return err;
	report_layout(LAYOUT_TABLE);
	return cmd_list.run(&all);
}

static int run_wall(const struct args *args)
{
	struct wall wall = { .args = args };
	int tiles, err = parse_size(args->words[0], &wall);

	if (err)
		return err;
	if (option(args, &opt_auto))
		return tile_automatically(&wall);
	tiles = wall.columns * wall.rows;
	err = targets_find(args, TARGETS_LOCK | (tiles ? TARGETS_ONE_BUS : 0), &wall.targets);
	if (!err && tiles && wall.targets.unknown.count)
		err = -ENODEV;
	if (!err && tiles && tiles != wall.targets.count)
		err = fail_usage(
			"a %dx%d wall has %d displays, but the selection has %d; name them in reading order, as in -m 1-%d",
			wall.columns, wall.rows, tiles, wall.targets.count, tiles);
	if (!err)
		foreach_target(&wall.targets, tile_monitor, &wall);
	free(wall.targets.monitors);
	return err;
}

const struct subcommand cmd_wall = {
	.name = "wall",
	.usage = "COLSxROWS|off",
	.summary = "spread one picture over the displays",
	.help = "Make a video wall of the selected displays, from the top left in reading order.\n"
		"A list of IDs counts in the order in which it is written. A display that does\n"
		"not answer keeps its place. With --auto, the first display tiles its own chain,\n"
		"whose IDs may change, so the displays are then listed. Only later models can.\n\n"
		"  necctl -m 1-9 wall 3x3 --save\n"
		"  necctl -m 1,2,4,3 wall 2x2\n"
		"  necctl wall 3x3 --auto\n"
		"  necctl -m all wall off",
	.options = OPTIONS(&opt_bus, &opt_monitor, &opt_verify, &opt_no_verify, &opt_save,
			   &opt_auto, &opt_force),
	.min = 1,
	.max = 1,
	.choices = { "2x2 3x3 4x4 off" },
	.run = run_wall,
};
