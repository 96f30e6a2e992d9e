// SPDX-License-Identifier: GPL-2.0
/* Programs that call the core as the front ends do, and judge what they get and how long it takes. */
#include "core/query.h"
#include "core/sensors.h"
#include "core/sync.h"
#include "display/message.h"
#include "line/bus.h"
#include "simulation.h"

#define CLIENTS_MAX 6

/* The figures in docs/bus.md. */
#define REQUEST_MS	      270000
#define DEFAULT_TIMEOUT_MS    1500
#define RESUME_MS	      1000
#define SIGNAL_MS	      1000
#define SENSOR_AGE_MS	      180000
#define SENSOR_PER_DISPLAY_MS 40000
#define SLACK_MS	      10

unsigned int raw_requests;

static struct client clients[CLIENTS_MAX];
static LIST_HEAD(callbacks);
static unsigned int waiting, waiting_writes;

/* The line counts as busy while any request waits for it. */
static void count_waiting(int more)
{
	static ktime_t busy_since, busy_time;

	if (waiting)
		busy_time += ktime_get() - busy_since;
	busy_since = ktime_get();
	waiting += more;
	tallies[TALLY_BUSY_S] = busy_time / NSEC_PER_SEC;
}

static void wait_begin(struct client *client, unsigned int requests)
{
	count_waiting(requests);
	client->waiting_since = ktime_get();
	client->ahead = waiting + waiting_writes;
	client->pending = requests;
}

static void check_wait(const struct client *client)
{
	u32 each_ms = REQUEST_MS *
		      DIV_ROUND_UP(site.tunables[NECMON_TIMEOUT_MS], DEFAULT_TIMEOUT_MS);

	check(!client->waiting_since || client->waiting_since > ms_ago(each_ms * client->ahead),
	      "client %u has waited for over %u s for each of %u requests", client->number,
	      each_ms / 1000, client->ahead);
}

void clients_check_waits(void)
{
	for (unsigned int i = 0; i < CLIENTS_MAX; i++)
		check_wait(&clients[i]);
}

static void wait_end(struct client *client)
{
	count_waiting(-1);
	check_wait(client);
	if (!--client->pending)
		client->waiting_since = 0;
}

static void request_begin(struct client *client, struct request *request)
{
	const struct necmon_query *query = &request->query;
	bool is_raw = query->flags & NECMON_REQ_RAW;
	u32 age_ms = line_reply_age_ms() + (client->signal_ms ? RESUME_MS : 0);

	trace("client %u asks %s, selection %u, flags %#x", client->number,
	      message_text(&query->msg), query->selection, query->flags);
	request->client = client;
	request->began_calm = phase == CALM;
	request->pending = true;
	raw_requests += is_raw;
	waiting_writes += request->is_write;
	client->ahead += request->is_write;
	if (request->is_write)
		write_begin(&request->write);
	if (request->fact == NONE)
		return;
	if (!query->fresh && !is_raw)
		age_ms += site.tunables[NECMON_CACHE_MS];
	request->fresh_since = max(ms_ago(age_ms), written_at(request->id, request->fact));
}

static int value_in(const struct necmon_msg *reply, enum fact fact)
{
	char serial[16] = "";

	if (fact == DIAGNOSIS)
		return message_starts_with(reply, "A1") ? message_get_hex(reply, 2, 2) : NONE;
	if (fact == POWER)
		return message_starts_with(reply, "0200D6") ? message_get_hex(reply, 12, 4) : NONE;
	if (fact != SERIAL)
		return message_get_hex(reply, 0, 6) == fact_opcodes[fact] ?
			       message_get_hex(reply, 12, 4) :
			       NONE;
	for (size_t i = 0; i < sizeof(serial) - 1; i++)
		serial[i] = max(message_get_hex(reply, 4 + 2 * i, 2), 0);
	return serial_number(serial);
}

static void check_value(unsigned int id, enum fact fact, int value, ktime_t since)
{
	tallies[TALLY_VALUES]++;
	check(value != NONE && history_held(id, fact, value, since),
	      "the %s of display %u reads as %d, which it has not been for %lld ms",
	      fact_names[fact], id, value, ktime_ms_delta(ktime_get(), since));
}

/* A raw client gets NULL and refusals as replies. */
static int raw_outcome(const struct request *request, const struct necmon_msg *reply)
{
	if (!request->id)
		return 0;
	if (reply->len == 2 && message_starts_with(reply, "BE"))
		return -EBUSY;
	return reply->type != NECMON_COMMAND_REPLY && message_get_hex(reply, 0, 2) ? -EOPNOTSUPP :
										     0;
}

/* The group is empty, or the driver still knows a display that has gone. */
static bool cannot_be_confirmed(u8 dest)
{
	bool has_member = false;

	for (unsigned int id = 1; id <= STRAY_ID; id++) {
		if (bus->monitors[id] && !bus_find_display(id))
			return true;
		has_member |= is_addressed(id, dest);
	}
	return !has_member;
}

static void check_error(const struct request *request, int err)
{
	tallies[TALLY_ERRORS]++;
	if (!request->id && cannot_be_confirmed(request->query.msg.dest))
		return;
	check(!request->began_calm || phase != CALM || err == request->may_fail_with ||
		      request->may_fail_with == ANY_ERROR || err == WRITE_CANCELED ||
		      err == -ERESTARTSYS,
	      "%s fails with %s, though all is well", message_text(&request->query.msg),
	      error_text(err));
}

static void request_end(struct request *request, int err, const struct necmon_msg *reply)
{
	bool is_raw = request->query.flags & NECMON_REQ_RAW;

	if (!err && is_raw)
		err = raw_outcome(request, reply);
	trace("client %u gets %s for %s", request->client->number, error_text(err),
	      message_text(&request->query.msg));
	request->pending = false;
	request->err = err;
	raw_requests -= is_raw;
	waiting_writes -= request->is_write;
	wait_end(request->client);
	if (request->is_write)
		write_end(&request->write, err);
	if (err) {
		check_error(request, err);
	} else if (request->fact != NONE) {
		check(reply->source == request->query.msg.dest, "%s is answered by %s",
		      message_text(&request->query.msg), message_text(reply));
		check_value(request->id, request->fact, value_in(reply, request->fact),
			    request->fresh_since);
	}
}

static enum hrtimer_restart send_signal(struct hrtimer *timer)
{
	struct client *client = container_of(timer, struct client, signal);

	client->signaled_at = ktime_get();
	task_signal(client->task, one_in(20));
	return HRTIMER_NORESTART;
}

static int call_once(struct client *client, struct request *request, const char *control, long wait)
{
	struct necmon_query *query = &request->query;
	int err;

	if (client->signal_ms)
		hrtimer_start(&client->signal, ms_to_ktime(between(1, client->signal_ms)),
			      HRTIMER_MODE_REL);
	query->request.reply = query->msg;
	if (control)
		err = necmon_sync_write(bus, query->msg.dest, necmon_control_by_name(control),
					request->write.value, wait);
	else
		err = necmon_sync_read(bus, &query->request.reply, query->selection, wait);
	hrtimer_cancel(&client->signal);
	check(!current->signaled || client->signaled_at > ms_ago(SIGNAL_MS + SLACK_MS),
	      "a signal has not ended the wait of client %u", client->number);
	check(err != -ERESTARTSYS || current->signaled, "a wait ends as if by a signal");
	return err;
}

void client_call(struct client *client, struct request *request, const char *control, long wait)
{
	unsigned long started = jiffies;
	bool calls_again;
	int err;

	wait_begin(client, 1);
	request_begin(client, request);
	do {
		err = call_once(client, request, control, wait);
		calls_again = err == -ERESTARTSYS && !current->killed && !one_in(20);
		current->signaled = false;
		current->killed = false;
		if (calls_again) {
			trace("client %u is interrupted", client->number);
			write_interrupt(&request->write, request->is_write);
			msleep(one_in(4) ? dice_below(RESUME_MS / 2) : 0);
			write_interrupt(&request->write, false);
		}
	} while (calls_again);
	check(client->signal_ms || jiffies - started <= (unsigned long)wait + HZ,
	      "client %u has waited for longer than it wanted to", client->number);
	request_end(request, err, &request->query.request.reply);
	/* Otherwise its next write might be taken for the same call again. */
	if (request->is_write && (err == -ERESTARTSYS || err == -ENOMEM))
		msleep(RESUME_MS + SLACK_MS);
}

static void query_done(struct necmon_query *query, int err)
{
	struct request *request = container_of(query, struct request, query);

	check(request->pending, "%s ends twice", message_text(&query->msg));
	request_end(request, err, &query->request.reply);
	if (!request->client->pending)
		wake_up_all(&callbacks);
}

void client_submit(struct client *client, struct request *requests, unsigned int count)
{
	long patience = MAX_SCHEDULE_TIMEOUT;

	wait_begin(client, count);
	for (struct request *request = requests; request < requests + count; request++) {
		int err;

		necmon_bus_lock(bus);
		request_begin(client, request);
		request->query.done = query_done;
		err = necmon_query_start(bus, &request->query);
		if (err != NECMON_QUERY_PENDING)
			query_done(&request->query, err);
		necmon_bus_run_and_unlock(bus);
	}
	if (client->signal_ms && one_in(4))
		patience = msecs_to_jiffies(between(1, client->signal_ms));
	if (wait_event_timeout(callbacks, !client->pending, patience))
		return;

	necmon_bus_lock(bus);
	for (struct request *request = requests; request < requests + count; request++) {
		if (request->pending) {
			necmon_query_cancel(&request->query);
			request_end(request, WRITE_CANCELED, NULL);
		}
	}
	necmon_bus_run_and_unlock(bus);
}

static void check_fans(unsigned int id, u16 faults, ktime_t since)
{
	if (faults || !history_held(id, DIAGNOSIS, NO_SIGNAL, since))
		check_value(id, DIAGNOSIS, faults ? FIRST_FAN + __ffs(faults) : 0, since);
}

void client_read_sensor(struct client *client, unsigned int id, unsigned int index)
{
	u32 wait_ms = max(2 * tunable(NECMON_TIMEOUT_MS) + 3 * NECMON_NEC_INTERVAL_MS, 1000U);
	ktime_t started = ktime_get();
	ktime_t since = ms_ago(site.tunables[NECMON_CACHE_MS] + site.late_ms + SENSOR_AGE_MS +
			       bus->monitor_count * SENSOR_PER_DISPLAY_MS + line_reply_age_ms());
	u16 value;
	int err;

	wait_begin(client, 1);
	err = necmon_sensor_read(bus, id, index, &value);
	wait_end(client);
	trace("client %u gets %s for sensor %u of display %u", client->number, error_text(err),
	      index, id);
	check(started > ms_ago(wait_ms + SLACK_MS), "a sensor takes too long to read");
	if (!err && index == NECMON_READING_FANS)
		check_fans(id, value, since);
	else if (!err)
		check_value(id, TEMPERATURE1 + index - 1, value, since);
}

static void run_client(void *data)
{
	struct client *client = data;

	current->unprivileged = one_in(4);
	while (phase != ENDING) {
		ktime_t started = ktime_get();

		act(client->actions, client);
		/* Some requests take no time, and would otherwise keep the clock from moving. */
		if (client->think_ms || (ktime_get() == started && !one_in(4)))
			pause_ms(dice_any_size(client->think_ms ?: 200));
	}
}

void clients_start(void)
{
	unsigned int count = between(1, CLIENTS_MAX);
	bool is_quiet = one_in(8);

	for (unsigned int i = 0; i < count; i++) {
		struct client *client = &clients[i];

		client->number = i + 1;
		client->think_ms = is_quiet ? 5 * MINUTE_MS : i ? dice_any_size(MINUTE_MS) : 0;
		client->signal_ms = one_in(4) ? 200 + dice_any_size(20000) : 0;
		hrtimer_setup(&client->signal, send_signal, CLOCK_MONOTONIC, HRTIMER_MODE_REL);
		dice_bias(request_actions, client->actions);
		client->task = start_actor(run_client, client);
	}
}
