// SPDX-License-Identifier: GPL-2.0
/*
 * Every frame that changes something must belong to a write that is waiting. That one rule shows a
 * write after its failure, an unsafe one that is sent twice, and any that nobody asked for.
 */
#include "display/message.h"
#include "display/opcode.h"
#include "line/bus.h"
#include "simulation.h"

static LIST_HEAD(writes); /* oldest first */
static ktime_t last_written[LAST_ID + 1][FACTS];
static ktime_t last_held[LAST_ID + 1][FACTS]; /* when the newest write began that it held */

/* The newest write that has succeeded on each display. */
static struct {
	ktime_t started;
	bool mergeable;
	int fact;
} newest[NECMON_IDS];

static bool changes_something(const struct necmon_msg *msg)
{
	static const char *const reads[] = { "01D6", "B1", "C216", "C217", "CA0200", "CA0400" };

	if (msg->type == NECMON_SET)
		return message_get_opcode(msg) != OP_SENSOR && !is_watchdog_frame(msg);
	for (size_t i = 0; msg->type == NECMON_COMMAND && i < ARRAY_SIZE(reads); i++) {
		if (message_starts_with(msg, reads[i]))
			return false;
	}
	return msg->type == NECMON_COMMAND;
}

static bool is_same(const struct necmon_msg *a, const struct necmon_msg *b)
{
	return !memcmp(a, b, offsetof(struct necmon_msg, body) + a->len);
}

static bool is_confirmed(const struct write *write)
{
	return site.tunables[NECMON_VERIFY] && !write->raw;
}

/* A confirmed broadcast is sent again to each display that needs it. */
static bool may_go_to(const struct write *write, u8 dest)
{
	return write->msg.dest == dest ||
	       (!necmon_addr_id(write->msg.dest) && necmon_addr_id(dest) && is_confirmed(write) &&
		write->frames);
}

static bool is_frame_of(const struct write *write, const struct necmon_msg *msg)
{
	struct necmon_msg sent = write->msg;

	sent.dest = msg->dest;
	return may_go_to(write, msg->dest) && is_same(&sent, msg);
}

void write_begin(struct write *write)
{
	write->started = ktime_get();
	list_add_tail(&write->node, &writes);
}

/* A frame that is under way cannot be taken back. */
static void allow_frame_under_way(struct write *write)
{
	struct write *copy;

	if (!line_may_hold_a_frame())
		return;
	copy = malloc(sizeof(*copy));
	*copy = *write;
	copy->interrupted = false;
	copy->has_returned = true;
	list_add_tail(&copy->node, &writes);
}

void writes_port_is_empty(void)
{
	struct write *write, *next;

	list_for_each_entry_safe(write, next, &writes, node) {
		if (write->has_returned) {
			list_del(&write->node);
			free(write);
		}
	}
}

void write_interrupt(struct write *write, bool interrupted)
{
	if (interrupted)
		allow_frame_under_way(write);
	write->interrupted = interrupted;
	write->was_interrupted = true;
}

void writes_display_is_removed(unsigned int id)
{
	struct write *write;

	list_for_each_entry(write, &writes, node)
		__clear_bit(id, &write->known);
}

/* A later write may have gone in its place, even if no frame was needed for that one. */
static bool is_overtaken_by_held(const struct write *write, unsigned int id, ktime_t since)
{
	struct write *later;

	list_for_each_entry(later, &writes, node) {
		if (write->mergeable && later->mergeable && later->started >= write->started &&
		    later->fact == write->fact && later->msg.dest == write->msg.dest &&
		    history_held(id, write->fact, later->value, since))
			return true;
	}
	return (write->mergeable && last_held[id][write->fact] >= write->started) ||
	       (write->frames && history_held(id, write->fact, write->sent_value, since));
}

static void check_held(const struct write *write, unsigned int id)
{
	ktime_t since = ktime_sub_ms(write->started, line_reply_age_ms());

	check(write->obeyed & BIT(id) || history_held(id, write->fact, write->value, since) ||
		      is_overtaken_by_held(write, id, since),
	      "%s has succeeded, but display %u never held that value", message_text(&write->msg),
	      id);
	if (write->mergeable)
		last_held[id][write->fact] = max(last_held[id][write->fact], write->started);
}

/* Silence after "off" counts as off, though a faulty line or a dead display is silent too. */
static bool passes_for_off(const struct write *write, unsigned int id)
{
	struct display *display = bus_find_display(id);

	return write->fact == POWER && write->value == POWER_OFF &&
	       (!display || display->power != POWER_ON ||
		history_changed_at(id, POWER) >= write->started ||
		max(line.faulty_until, history_silent_until(id)) >= write->started);
}

static bool must_hold(const struct write *write, unsigned int id)
{
	if (passes_for_off(write, id))
		return false;
	if (necmon_addr_id(write->msg.dest))
		return id == necmon_addr_id(write->msg.dest) &&
		       (is_confirmed(write) || line.ignoring_until < write->started);
	return is_confirmed(write) && write->known & BIT(id) && bus->monitors[id] &&
	       is_addressed(id, write->msg.dest) &&
	       (write->msg.dest == NECMON_ADDR_ALL || phase == CALM);
}

/* EIO says that the display holds another value. */
static void check_failure(const struct write *write, unsigned int id, int err)
{
	check(err != -EIO || !id || write->sent_value != write->value ||
		      history_now(id, write->fact) != write->value ||
		      history_changed_at(id, write->fact) > write->sent_at ||
		      write->sent_at == ktime_get() ||
		      (write->fact == POWER && history_held(id, POWER, POWER_OFF, write->sent_at)),
	      "%s fails, though the display has obeyed", message_text(&write->msg));
}

static void check_success(const struct write *write, unsigned int id)
{
	tallies[TALLY_WRITES]++;
	check(id || write->frames, "%s has succeeded, but was never sent",
	      message_text(&write->msg));
	for_each_id(each) {
		if (write->fact != NONE && must_hold(write, each))
			check_held(write, each);
	}
	if (message_starts_with(&write->msg, "C210"))
		check(write->obeyed, "%s has succeeded, but the display got no such key",
		      message_text(&write->msg));
	if (write->frames && write->started >= newest[id].started)
		newest[id] = (typeof(*newest)){ write->started, write->mergeable, write->fact };
	if (write->slow)
		pacing_slow_write_done(write);
}

void write_end(struct write *write, int err)
{
	bool is_open = err == -EINPROGRESS || err == -ERESTARTSYS || err == WRITE_CANCELED;
	unsigned int target = necmon_addr_id(write->msg.dest);

	list_del(&write->node);
	if (!err)
		check_success(write, target);
	else
		check_failure(write, target, err);
	if (is_open || (!err && write->repeatable))
		allow_frame_under_way(write);
	if (is_open || write->fact == NONE || (err && !target))
		return;
	for_each_id(id) {
		if (id == target || write->msg.dest == NECMON_ADDR_ALL)
			last_written[id][write->fact] = max(last_written[id][write->fact],
							    write->sent_at);
	}
}

ktime_t written_at(unsigned int id, enum fact fact)
{
	return id <= LAST_ID ? last_written[id][fact] : 0;
}

/* Only a level may overtake, and only other levels. A signal can send a write to the back. */
static bool is_in_order(const struct write *write)
{
	unsigned int id = necmon_addr_id(write->msg.dest);

	return !id || write->was_interrupted || write->has_returned ||
	       write->started >= newest[id].started ||
	       (write->mergeable && newest[id].mergeable && write->fact != newest[id].fact);
}

static struct write *find_owner(const struct necmon_msg *msg)
{
	struct write *write, *found = NULL;

	list_for_each_entry(write, &writes, node) {
		if (!is_frame_of(write, msg) || write->interrupted)
			continue;
		check(write->repeatable || !write->frames || write->msg.dest != msg->dest,
		      "%s is sent twice, which is not safe", message_text(msg));
		/* The line does not tell equal writes apart. */
		if (!found || is_in_order(write))
			found = write;
	}
	check(found, "%s is sent, though no such write is waiting", message_text(msg));
	check(is_in_order(found), "%s is sent after a later write", message_text(msg));
	return found;
}

void writes_before_frame(const struct necmon_msg *msg)
{
	struct display *display = bus_find_display(necmon_addr_id(msg->dest));

	if (display)
		display->keys.len = 0;
}

static void note_frame(struct write *write, const struct write *owner, const struct necmon_msg *msg)
{
	for_each_id(id) {
		if (!is_addressed(id, msg->dest))
			continue;
		if (owner->fact == NONE ? bus_find_display(id)->keys.len :
					  history_now(id, owner->fact) == owner->value)
			write->obeyed |= BIT(id);
		if (!write->frames && bus->monitors[id] && announced[id].has_device)
			write->known |= BIT(id);
	}
	write->frames++;
	write->sent_value = owner->value;
	if (write->frames == 1 || necmon_addr_id(write->msg.dest))
		write->sent_at = ktime_get();
}

void writes_after_frame(const struct necmon_msg *msg)
{
	struct write *owner, *write;
	ktime_t merged_until = 0;

	if (!changes_something(msg))
		return;
	owner = find_owner(msg);
	/* The frame may be that of the last of equal writes. A signal can send one to the back. */
	list_for_each_entry(write, &writes, node) {
		if (write->mergeable && is_frame_of(write, msg))
			merged_until = max(merged_until,
					   write->was_interrupted ? KTIME_MAX : write->started);
	}
	list_for_each_entry(write, &writes, node) {
		bool is_merged = write->mergeable && may_go_to(write, msg->dest) &&
				 write->fact == owner->fact && write->started <= merged_until;

		if (is_merged || is_frame_of(write, msg))
			note_frame(write, owner, msg);
	}
}
