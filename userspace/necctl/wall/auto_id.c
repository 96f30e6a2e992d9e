// SPDX-License-Identifier: GPL-2.0
/*
 * auto-id: have the displays of a daisy chain number themselves.
 *
 * Most models end this with a notice. The M751 has to be polled, and its manual gives no sequence.
 * The names of its commands suggest: search, poll until found, apply, poll until done.
 */
#include "base/fail.h"
#include "base/interrupt.h"
#include "base/report.h"
#include "base/request.h"
#include "codec/notice.h"
#include "controls/io.h"
#include "subcommands.h"
#include "wall/chain.h"

#define WHAT	"auto ID"
#define POLL_MS 300

#define PHASE_FOUND 2
#define PHASE_DONE  4

/* The bytes of a plan, and the values of the first. */
#define PLAN_ASSIGN 0
#define PLAN_ONE    4
#define PLAN_BASE   5
#define ASSIGN_IDS  0
#define ASSIGN_IPS  1

/* Returns 1 once it is in @phase, 0 before that, or a negative errno; -EIO if it reports a failure. */
static int has_reached(const struct monitor *monitor, u8 phase, unsigned int *found)
{
	struct necmon_msg reply, request = request_build(NECMON_WIRE_AUTO_ID_PROGRESS, 0, 0);
	int err = request_send(monitor, &request, NECMON_F_FRESH, &reply);
	struct payload fields;

	if (err)
		return err;
	if (!payload_decode(&reply, request.len, 3, &fields) || fields.len < 3)
		return -EBADMSG;
	if (fields.bytes[1] == phase)
		*found = fields.bytes[2];
	return fields.bytes[0] ? -EIO : fields.bytes[1] == phase;
}

/* While IDs are assigned, the first display may be at its new one at any moment, or at none. */
static int wait_for_phase(const struct monitor *monitor, u8 phase, unsigned int *found)
{
	long long until = monotonic_ms() + NECMON_NOTICE_MS;
	int result;

	while ((result = has_reached(monitor, phase, found)) <= 0) {
		bool is_away = phase == PHASE_DONE && (result == -ENODEV || result == -ETIMEDOUT);

		if (result && !is_away && result != -EBUSY)
			return result == -EOPNOTSUPP ? -EIO : result;
		if (monotonic_ms() > until)
			return -ETIMEDOUT;
		progress_show("%s: %s", monitor_title(monitor),
			      phase == PHASE_DONE ? "assigning addresses" : "searching the chain");
		result = interrupt_poll(NULL, 0, POLL_MS);
		if (!result && is_away)
			result = chain_probe(monitor);
		if (result)
			return result;
	}
	return 0;
}

static int send_step(const struct monitor *monitor, enum necmon_wire step)
{
	struct necmon_msg request = request_build(step, 0, 0);

	return request_write(monitor, &request);
}

static int fail_step(const struct monitor *first, int err)
{
	if (err != -EIO && err != -ETIMEDOUT)
		return fail_if(first, err, WHAT);
	return fail_on(
		first, err,
		"auto ID has %s; check the cables of the chain, and that no other display holds one of the new IDs",
		err == -EIO ? "failed" : "not ended");
}

/* Sets @moved to where the first display is afterwards. */
static int run_plan(const struct monitor *first, const struct payload *plan, struct monitor *moved)
{
	bool assigns_ids = plan->bytes[PLAN_ASSIGN] != ASSIGN_IPS;
	unsigned int found = 0;
	int scan_err, err;

	*moved = *first;
	err = send_step(first, NECMON_WIRE_AUTO_ID_SEARCH) ?:
		      wait_for_phase(first, PHASE_FOUND, &found);
	if (err)
		return fail_step(first, err);
	err = send_step(first, NECMON_WIRE_AUTO_ID_APPLY);
	if (err && err != -ETIMEDOUT && err != -EBADMSG)
		return fail_step(first, err);
	/* If only the reply was lost, the polls show that. */
	if (assigns_ids)
		*moved = (struct monitor){ .bus = first->bus, .id = plan->bytes[PLAN_BASE] };
	err = wait_for_phase(moved, PHASE_DONE, &found);
	scan_err = assigns_ids && err != -EINTR ? chain_rescan(first->bus, moved->id, found) : 0;
	if (err)
		*moved = *first;
	return err ? fail_step(first, err) : scan_err;
}

static int read_plan(const struct monitor *first, struct payload *plan)
{
	struct control control = control_named("auto_id_plan");

	return fail_if(first, command_read(first, &control, NECMON_F_FRESH, plan), WHAT);
}

/* Assigns the IDs and IP addresses that the display's auto_id_plan says. */
static int run_stored_plan(const struct monitor *first)
{
	struct monitor moved;
	struct payload plan;
	int err = read_plan(first, &plan);

	if (!err && (!plan.bytes[PLAN_BASE] || plan.bytes[PLAN_BASE] > NECMON_ID_MAX))
		return fail_on(first, -EINVAL,
			       "it has no plan; 'necctl set auto_id_plan' makes one");
	return err ?: run_plan(first, &plan, &moved);
}

/* Even after a signal. By then the first display may have got the ID 1 without our knowing. */
static int put_plan_back(const struct monitor *moved, const struct payload *own)
{
	struct control control = control_named("auto_id_plan");
	struct monitor first = { .bus = moved->bus, .id = 1 };
	int suspended = interrupt_suspend(), err;
	struct payload now;

	if (command_read(moved, &control, NECMON_F_FRESH, &now) && moved->id != first.id &&
	    !chain_probe(&first))
		moved = &first;
	err = command_write(moved, &control, own);
	if (err)
		report_note(
			"its stored plan is overwritten; 'necctl set auto_id_plan %s' puts it back",
			command_format(&control, own));
	interrupt_resume(suspended);
	return err;
}

/* The display's own plan may change IP addresses, so it is set aside meanwhile. */
static int run_polled(const struct monitor *first)
{
	struct control control = control_named("auto_id_plan");
	struct payload own, plan;
	struct monitor moved;
	int put_back, err = read_plan(first, &own);

	if (err)
		return err;
	plan = own;
	plan.bytes[PLAN_ASSIGN] = ASSIGN_IDS;
	plan.bytes[PLAN_ONE] = 1;
	plan.bytes[PLAN_BASE] = 1;
	if (!memcmp(&plan, &own, sizeof(plan)))
		return run_plan(first, &plan, &moved);
	moved = *first;
	err = command_write(first, &control, &plan) ?: run_plan(first, &plan, &moved);
	put_back = own.bytes[PLAN_BASE] ? put_plan_back(&moved, &own) : 0;
	return err ?: put_back;
}

static int number_from_1(const struct monitor *first)
{
	struct necmon_msg request = request_build(NECMON_WIRE_AUTO_ID_START, 0, 0);
	int err = -EOPNOTSUPP;

	if (!request_is_documented(first, NECMON_WIRE_AUTO_ID_SEARCH))
		err = chain_run(first, &request, WHAT);
	if (err != -EOPNOTSUPP)
		return err;
	if (request_is_too_new(first, NECMON_WIRE_ID_PLAN_READ))
		return fail_if(first, err, WHAT);
	return run_polled(first);
}

/* No manual says which IDs a reset gives; a new display has 1. */
static int reset_ids(const struct monitor *first)
{
	int err = chain_send_either(first, NECMON_WIRE_AUTO_ID_RESET, NECMON_WIRE_AUTO_ID_RESET_M,
				    WHAT);

	return err ?: chain_rescan(first->bus, 1, 1);
}

static int auto_id(const struct args *args)
{
	const char *word = args->words[0];
	int (*run)(const struct monitor *first) = number_from_1;
	struct monitor first;
	struct args all;
	int err;

	if (word && text_match(word, "plan"))
		run = run_stored_plan;
	else if (word && text_match(word, "reset"))
		run = reset_ids;
	else if (word)
		return fail_usage("auto-id takes plan, reset or nothing, not '%.60s'", word);
	if (run == reset_ids && !option(args, &opt_force))
		return fail_usage(
			"a reset may give all displays one ID, and cut the link to them; add --force if you mean it");
	err = chain_find_first(args, NECMON_WIRE_AUTO_ID_START, NECMON_WIRE_AUTO_ID_SEARCH, true,
			       &first);
	if (!err)
		err = run(&first);
	if (err)
		return err;
	all = chain_select_all(first.bus);
	return cmd_list.run(&all);
}

const struct subcommand cmd_auto_id = {
	.name = "auto-id",
	.usage = "[plan|reset]",
	.summary = "have a chain of displays number itself",
	.help = "Have later models that are chained by LAN take the monitor IDs from 1, and list\n"
		"them. -m names the first of the chain, if that is not the lowest ID. plan does\n"
		"what an M751's auto_id_plan says, which may set IP addresses too. reset undoes\n"
		"the numbering, and needs --force.\n\n"
		"  necctl auto-id",
	.options = OPTIONS(&opt_bus, &opt_monitor, &opt_verify, &opt_no_verify, &opt_force),
	.max = 1,
	.layout = LAYOUT_TABLE,
	.choices = { "plan reset" },
	.run = auto_id,
};
