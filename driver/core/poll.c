// SPDX-License-Identifier: GPL-2.0
#include "core/bus.h"

#define PROBE_EVERY_MS 5000
/* After so many failures, polling no longer asks for what a display has never told. */
#define MISSES_MAX 8

#define IDENTITY   (NECMON_ASK_MODEL | NECMON_ASK_SERIAL)
#define WATCHED	   (NECMON_ASK_POWER | NECMON_ASK_INPUT | NECMON_ASK_DIAGNOSIS)
#define ONLY_IF_ON (NECMON_ASK_SENSORS | NECMON_ASK_BACKLIGHT | NECMON_ASK_INPUT)

/* By the bit of each &enum necmon_question. */
static const struct {
	enum necmon_wire command;
	u16 opcode;
} questions[] = {
	{ .command = NECMON_WIRE_POWER_STATUS }, { .command = NECMON_WIRE_MODEL },
	{ .command = NECMON_WIRE_SERIAL },	 { .opcode = NECMON_OP_SENSOR },
	{ .opcode = NECMON_OP_BACKLIGHT },	 { .opcode = NECMON_OP_INPUT },
	{ .command = NECMON_WIRE_DIAGNOSIS },
};

static void answered(struct necmon_request *req, int err);

static u8 request_flags(const struct necmon_monitor *monitor)
{
	if (monitor->survey.asking != NECMON_ASK_POWER)
		return NECMON_REQ_REPEATABLE | NECMON_REQ_OPTIONAL;
	if (monitor->status.online)
		return NECMON_REQ_REPEATABLE;
	if (monitor->stage == NECMON_STAGE_NEW ||
	    necmon_peer_is_busy(&monitor->chain->bus, monitor->id))
		return NECMON_REQ_PROBE | NECMON_REQ_REPEATABLE;
	return NECMON_REQ_PROBE;
}

/* Return: false if there is nothing left to ask. */
static bool prepare_next(struct necmon_monitor *monitor)
{
	struct necmon_survey *survey = &monitor->survey;
	struct necmon_request *req = &survey->request;
	u8 dest = NECMON_ADDR_ID(monitor->id);
	unsigned int next;

	if (!(survey->todo & NECMON_ASK_POWER)) {
		if (!monitor->status.online)
			survey->todo = 0;
		if (necmon_monitor_is_down(monitor))
			survey->todo &= ~ONLY_IF_ON;
	}
	if (!survey->todo) {
		survey->urgent = false;
		return false;
	}

	next = __ffs(survey->todo);
	survey->asking = BIT(next);
	survey->todo &= ~survey->asking;
	if (questions[next].command)
		necmon_msg_command(&req->msg, dest, questions[next].command);
	else
		necmon_msg_get(&req->msg, dest, questions[next].opcode);
	req->class = survey->urgent ? NECMON_CLASS_SCAN : NECMON_CLASS_POLL;
	req->flags = request_flags(monitor) | (survey->routine ? 0 : NECMON_REQ_PROMPT);
	req->done = answered;
	return true;
}

/* The monitor sees other answers for itself, as it does when somebody else has asked. */
static void take_identity(struct necmon_monitor *monitor, int err)
{
	struct necmon_survey *survey = &monitor->survey;
	char serial[NECMON_TEXT_SIZE];
	bool is_model = survey->asking == NECMON_ASK_MODEL;
	char *text = is_model ? survey->model : serial;

	if (!err)
		necmon_reply_text(&survey->request.reply, text);
	else if (is_model)
		strscpy(text, monitor->status.model, NECMON_TEXT_SIZE);
	else if (monitor->status.model[0] && strcmp(survey->model, monitor->status.model))
		text[0] = '\0'; /* Another model does not have the old serial number. */
	else
		strscpy(text, monitor->status.serial, NECMON_TEXT_SIZE);

	if (is_model)
		survey->todo |= NECMON_ASK_SERIAL;
	else
		necmon_monitor_see_identity(monitor, survey->model, serial);
}

static void answered(struct necmon_request *req, int err)
{
	struct necmon_monitor *monitor = container_of(req, typeof(*monitor), survey.request);
	bool lacks_it = err == -EOPNOTSUPP && !necmon_monitor_is_down(monitor);
	struct necmon_survey *survey = &monitor->survey;
	struct necmon_bus *bus = &monitor->chain->bus;
	bool more, identified;

	if (err == -ENODEV)
		return;
	if (survey->asking & IDENTITY)
		take_identity(monitor, err);
	if (survey->asking == NECMON_ASK_SENSORS && lacks_it)
		necmon_monitor_see_sensors(monitor, 0);
	if (!err || lacks_it)
		survey->missing &= ~survey->asking;
	else if (survey->missing & survey->asking)
		survey->misses++;

	more = prepare_next(monitor);
	identified = !(more && survey->asking & (NECMON_ASK_POWER | IDENTITY));
	survey->rescanning &= !identified;
	if (monitor->stage == NECMON_STAGE_NEW && identified && !necmon_chain_identified(monitor))
		return;
	/* Once a display can be used, the rest of its discovery yields to that of others. */
	if (more && survey->urgent && monitor->stage != NECMON_STAGE_NEW)
		necmon_queue_append(bus, req);
	else if (more)
		necmon_queue_continue(bus, req);
}

static void begin(struct necmon_monitor *monitor, unsigned int asked)
{
	monitor->survey.todo |= asked;
	if (prepare_next(monitor))
		necmon_queue_append(&monitor->chain->bus, &monitor->survey.request);
}

void necmon_survey_ask(struct necmon_monitor *monitor, unsigned int asked)
{
	struct necmon_survey *survey = &monitor->survey;

	survey->routine = false;
	if (necmon_request_pending(&survey->request)) {
		survey->todo |= asked & ~survey->asking;
		survey->request.flags |= NECMON_REQ_PROMPT;
	} else {
		begin(monitor, asked);
	}
}

/* The model name brings the serial number with it. */
static unsigned int still_missing(const struct necmon_survey *survey)
{
	if (survey->misses >= MISSES_MAX)
		return 0;
	return survey->missing | (survey->missing & IDENTITY ? NECMON_ASK_MODEL : 0);
}

void necmon_survey_identify(struct necmon_monitor *monitor)
{
	struct necmon_survey *survey = &monitor->survey;
	struct necmon_chain *chain = monitor->chain;
	bool is_new = monitor->stage == NECMON_STAGE_NEW;
	unsigned int asked;

	survey->misses = 0;
	survey->missing = IDENTITY | NECMON_ASK_SENSORS;
	if (chain->tracks_backlight)
		survey->missing |= NECMON_ASK_BACKLIGHT;
	survey->urgent |= is_new || !monitor->status.model[0];

	/* Polling needs something to compare with. */
	asked = survey->missing |
		(chain->bus.tunables[NECMON_POLL_MS] ? WATCHED : NECMON_ASK_POWER);
	if (is_new && monitor->status.power != NECMON_UNKNOWN)
		asked &= ~NECMON_ASK_POWER;
	necmon_survey_ask(monitor, asked);
}

void necmon_survey_rescan(struct necmon_monitor *monitor)
{
	monitor->survey.urgent = true;
	necmon_survey_identify(monitor);
	monitor->survey.rescanning = necmon_request_pending(&monitor->survey.request);
}

void necmon_survey_retry(struct necmon_monitor *monitor)
{
	monitor->survey.misses = 0;
	if (monitor->survey.missing)
		necmon_survey_ask(monitor, still_missing(&monitor->survey));
}

void necmon_survey_probe(struct necmon_monitor *monitor)
{
	ktime_t now = ktime_get();

	if (now < monitor->survey.next_probe)
		return;
	monitor->survey.next_probe = ktime_add_ms(now, PROBE_EVERY_MS);
	necmon_survey_ask(monitor, NECMON_ASK_POWER);
}

void necmon_survey_poll(struct necmon_monitor *monitor)
{
	if (necmon_request_pending(&monitor->survey.request))
		return;
	monitor->survey.routine = true;
	begin(monitor, WATCHED | still_missing(&monitor->survey));
}

void necmon_survey_stop_polling(struct necmon_monitor *monitor)
{
	if (!monitor->survey.routine)
		return;
	necmon_queue_cancel(&monitor->chain->bus, &monitor->survey.request);
	monitor->survey.todo = 0;
}
