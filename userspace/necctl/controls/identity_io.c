// SPDX-License-Identifier: GPL-2.0
#include "controls/body.h"
#include "controls/identity_io.h"
#include "base/request.h"

/* A display that never ends its string is not asked for ever. */
#define PIECES_MAX 64

/* The search for the version needs only so much of what has been read. */
#define OVERLAP 64

/*
 * A way to read a control.
 * @control: the command in the control's catalog row
 * @command: the one to send
 * @slots: how many of the control's slots that has
 */
static const struct source {
	enum necmon_wire control;
	enum necmon_wire command;
	u8 slots;
} sources[] = {
	{ NECMON_WIRE_FIRMWARE, NECMON_WIRE_FIRMWARE, UINT8_MAX },
	{ NECMON_WIRE_FIRMWARE, NECMON_WIRE_FIRMWARE_M, 1 },
	{ NECMON_WIRE_FIRMWARE, NECMON_WIRE_CAPABILITIES, 1 },
	{ NECMON_WIRE_MAC_READ, NECMON_WIRE_MAC_READ, 1 },
	{ NECMON_WIRE_MAC_READ, NECMON_WIRE_MAC_M, UINT8_MAX },
	{ NECMON_WIRE_CAPABILITIES, NECMON_WIRE_CAPABILITIES, 1 },
};

bool identity_io_serves(const struct control *control)
{
	for (size_t i = 0; i < ARRAY_SIZE(sources); i++) {
		if (sources[i].control == control->spec.read)
			return true;
	}
	return false;
}

/* Appends a piece. Returns 1 if another follows, 0 after the last, or a negative errno. */
static int read_piece(const struct monitor *monitor, unsigned int piece, u32 flags,
		      struct text *text)
{
	struct necmon_msg reply,
		request = request_build(NECMON_WIRE_CAPABILITIES, 4, piece * CAPABILITIES_PIECE);

	return request_send(monitor, &request, flags, &reply) ?:
								body_add_capabilities(&reply, text);
}

static int read_capabilities(const struct monitor *monitor, u32 flags, struct text *text)
{
	int more = 1;

	for (unsigned int piece = 0; more > 0 && piece < sizeof(text->s) / CAPABILITIES_PIECE - 1;
	     piece++)
		more = read_piece(monitor, piece, flags, text);
	if (more > 0)
		text_add(text, "...");
	return MIN(more, 0);
}

static int read_version(const struct monitor *monitor, u32 flags, struct text *version)
{
	struct text seen = {};
	int more = 1;

	for (unsigned int piece = 0; more > 0 && piece < PIECES_MAX && !*version->s; piece++) {
		seen = text_format("%s", seen.s + MAX(strlen(seen.s), OVERLAP) - OVERLAP);
		more = read_piece(monitor, piece, flags, &seen);
		*version = body_capabilities_version(seen.s);
	}
	return MIN(more, 0);
}

static int read_source(const struct monitor *monitor, const struct control *control,
		       enum necmon_wire command, u32 flags, struct text *text)
{
	struct necmon_msg request, reply;
	int err;

	if (command == NECMON_WIRE_CAPABILITIES)
		return (control->spec.read == command ? read_capabilities :
							read_version)(monitor, flags, text);
	request = request_build(command, necmon_wire_cmds[command].args,
				MAX(control->selection - 1, 0));
	err = request_send(monitor, &request, flags, &reply);
	if (!err)
		*text = control->row->format(&reply);
	return err;
}

int identity_io_read(const struct monitor *monitor, const struct control *control, u32 flags,
		     struct text *text)
{
	*text = (struct text){};
	for (int documented = 1; documented >= 0; documented--) {
		for (const struct source *source = sources; source < sources + ARRAY_SIZE(sources);
		     source++) {
			int err;

			if (source->control != control->spec.read ||
			    control->selection > source->slots ||
			    request_is_documented(monitor, source->command) != documented)
				continue;
			err = read_source(monitor, control, source->command, flags, text);
			if (*text->s || (err && err != -EOPNOTSUPP))
				return err;
		}
	}
	return -EOPNOTSUPP;
}
