// SPDX-License-Identifier: GPL-2.0
/* raw: check, explain and send a frame that the user wrote out. */
#include <stdlib.h>

#include "subcommands.h"
#include "raw/explain.h"
#include "raw/hex.h"
#include "base/job.h"
#include "base/ipc.h"
#include "base/fail.h"
#include "base/report.h"
#include "base/buses.h"

/* Not a struct text: with its prefixes and commas, a frame can be longer than that. */
static int parse_words(char *const *words, bool *lacks_cr, struct necmon_msg *msg)
{
	char *line = NULL;
	struct text why;
	size_t size;
	FILE *stream = open_memstream(&line, &size);
	int err;

	for (; stream && *words; words++)
		fprintf(stream, "%s%s", *words, words[1] ? " " : "");
	if (!stream || fclose(stream))
		err = fail_if(NULL, -ENOMEM, NULL);
	else
		err = hex_parse(line, lacks_cr, msg, &why) ? fail_usage("%s", why.s) : 0;
	free(line);
	return err;
}

static void report_frame(struct json_object *object, const char *key, const struct necmon_msg *msg)
{
	struct text meaning = explain_frame(msg), hex = hex_format(msg);

	if (!(necmon_msg_traits(msg) & NECMON_SECRET)) {
		report_string(object, key, hex.s);
		report_line("%s", hex.s);
	}
	report_string(object, text_format("%s_meaning", key).s, meaning.s);
	report_line("  %s", meaning.s);
}

static int check_danger(const struct necmon_msg *msg)
{
	int opcode = necmon_msg_opcode(msg), digits = MIN(msg->len - 4, 4);
	struct control control = control_of_opcode(opcode);
	const char *danger;

	if (msg->type != NECMON_SET || opcode < 0)
		return 0;
	/* Some programs send a value of two digits. */
	danger = control_danger(&control, necmon_msg_field(msg, 4, digits));
	if (!danger)
		return 0;
	return fail_usage("this frame sets %s, which %s; add --force if you mean it", control.name,
			  danger);
}

static int exchange_frame(const struct monitor *monitor, const void *context)
{
	const struct necmon_msg *request = context;
	struct necmon_msg reply;
	int err;

	report_frame(report_monitor(monitor), "frame", request);
	err = fail_if(monitor, ipc_command(monitor, request, NECMON_F_RAW, &reply), NULL);
	if (err || (!monitor->id && !reply.len))
		return err;
	report_frame(report_monitor(monitor), "reply", &reply);
	/* One reply to a broadcast says nothing about the other displays. */
	return monitor->id ? fail_if(monitor, explain_outcome(request, &reply), NULL) : 0;
}

static int send_frame(const struct args *args, const struct necmon_msg *request)
{
	struct monitor monitor = { .id = necmon_addr_id(request->dest) };
	struct bus bus;
	int err = buses_find_one(args->option[OPT_BUS], &bus);

	if (err)
		return err;
	monitor.bus = bus.number;
	if (!monitor.id && request->dest != NECMON_ADDR_ALL)
		monitor.group = request->dest - NECMON_ADDR_GROUP(0);
	return job_run(&monitor, 1, exchange_frame, request);
}

static int raw(const struct args *args)
{
	struct json_object *object;
	struct necmon_msg msg;
	bool lacks_cr = false;
	int err = parse_words(args->words, args->option[OPT_DRY_RUN] ? &lacks_cr : NULL, &msg);

	if (err)
		return err;
	if (lacks_cr)
		report_note(
			"the frame lacks its last byte, 0D (CR), without which a display ignores it");
	if (args->option[OPT_DRY_RUN]) {
		object = report_object();
		json_object_object_add(object, "id",
				       json_object_new_int(
					       (int)(necmon_addr_id(msg.dest) ?:
							     necmon_addr_id(msg.source))));
		report_frame(object, "frame", &msg);
		return 0;
	}
	if (!necmon_msg_is_request(&msg))
		return fail_usage("this is no request from the host; --dry-run explains it");
	if (!args->option[OPT_FORCE] && check_danger(&msg))
		return -EINVAL;
	return send_frame(args, &msg);
}

const struct subcommand cmd_raw = {
	.name = "raw",
	.usage = "HEX...",
	.summary = "check, explain and send a frame",
	.help = "Check a whole frame, explain it, send it once to the address in it, and explain\n"
		"the reply. Bytes may be run together, or have spaces, commas, 0x, $ or \\x; quote\n"
		"the last two from the shell. Text with escapes is read too, as C, Python and\n"
		"control systems write it. --dry-run needs no port, and explains replies.\n\n"
		"  necctl raw 01 30 41 30 45 30 41 02 30 30 31 30 30 30 35 30 03 70 0D",
	.options = TAKES(BUS) | TAKES(DRY_RUN) | TAKES(FORCE),
	.min = 1,
	.max = MANY,
	.verbatim = true,
	.run = raw,
};
