// SPDX-License-Identifier: GPL-2.0
#include "wall/chain.h"
#include "wall/tiling.h"
#include "controls/body.h"
#include "controls/control_io.h"
#include "base/request.h"
#include "base/fail.h"

#define WHAT "auto tiling"

#define FOR_ALL_INPUTS 0
#define DP_VERSION_MAX 2

/* Returns the value on the line, or a negative errno. */
static int read_value(const struct monitor *monitor, struct control control)
{
	struct reading reading;

	return control_io_read(monitor, &control, NECMON_F_FRESH, &reading) ?: reading.param.value;
}

/* Returns 0 for any other input, 1 for DisplayPort 1.1a, 2 for a later one, or a negative errno. */
static int read_dp_version(const struct monitor *first, int input)
{
	struct text name = body_input_name(input);
	const char *port = text_after(name.s, "displayport");
	int version;

	if (!port)
		return 0;
	version = read_value(first, control_entry("dp_version", *port ? *port - '0' : 1));
	return version == -EOPNOTSUPP ? DP_VERSION_MAX : MIN(version, DP_VERSION_MAX);
}

/* The M751 wants the DisplayPort version too. A model that is not known gets that form second. */
static int start(const struct monitor *first, struct necmon_msg request, int input)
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

int tiling_start(const struct monitor *first, unsigned int columns, unsigned int rows)
{
	struct necmon_msg request = request_build(NECMON_WIRE_AUTO_TILE_START, 2, columns);
	int input = !request_is_too_new(first, NECMON_WIRE_AUTO_TILE_START) ?
			    read_value(first, control_named("input")) :
			    -EOPNOTSUPP;

	if (input < 0 || input > UINT8_MAX)
		return fail_if(first, input < 0 ? input : -EBADMSG, WHAT);
	necmon_msg_append(&request, 2, rows);
	necmon_msg_append(&request, 2,
			  1); /* the manuals give this byte no other value, and no name */
	necmon_msg_append(&request, 2, input);
	necmon_msg_append(&request, 2, FOR_ALL_INPUTS);
	return start(first, request, input);
}

int tiling_stop(const struct monitor *first)
{
	return chain_send_either(first, NECMON_WIRE_AUTO_TILE_OFF, NECMON_WIRE_AUTO_TILE_OFF_M,
				 WHAT);
}
