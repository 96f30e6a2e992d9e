/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The simulation: the driver's core on one bus with necsim's displays, in virtual time. A seed
 * chooses all that happens. docs/testing.md says what it does and what it checks.
 *
 *   clients.c  feeder.c  operator.c          trouble.c
 *        |        |         |                    |
 *        v        v         v                    v
 *        the driver's core ----> line.c ----> necsim's displays
 *                 |                |             |
 *                 v                v             v
 *             events.c   writes.c, pacing.c   history.c
 *
 * The top row acts, each in tasks of its own, and run.c directs them. The bottom row checks. It
 * knows the protocol from necsim, and never asks the driver's codec what a frame means.
 */
#ifndef SIMULATION_H
#define SIMULATION_H

#include "core/bus.h"
#include "core/query.h"
#include "display/display.h"

#define MINUTE_MS 60000

/* Displays have monitor IDs from 1 to this. */
#define LAST_ID		8
#define for_each_id(id) for (unsigned int id = 1; id <= LAST_ID; id++)

/* Replies from the wrong ID bear this one. If one answers a probe, it passes for a display. */
#define STRAY_ID (LAST_ID + 1)

/* What the seed has chosen for the whole run. */
struct site {
	u32 tunables[NECMON_TUNABLES];
	u32 late_ms; /* how late a reply can be: just within what the driver guards against */
	bool pacing_is_auto;
	bool always_paced; /* the packet interval is never under 600 ms */
	bool has_only_fast_models; /* none needs a pause */
	bool ids_declared;
	bool port_can_flush;
	bool maxima_are_true; /* no display misreports that of its backlight */
	bool nowayout;
	unsigned int watchdog_id;
};

/* A run alternates between the first and the next two. */
enum run_phase {
	TROUBLE,
	RECOVERY, /* all is mended, but the driver may not have noticed yet */
	CALM, /* every request has to succeed */
	ENDING,
};

/* What a run has covered. Those that end in _S are seconds of virtual time. */
enum tally {
	TALLY_SIMULATED_S,
	TALLY_BUSY_S,
	TALLY_FRAMES,
	TALLY_FAULTS,
	TALLY_VALUES,
	TALLY_WRITES,
	TALLY_ERRORS,
	TALLY_EVENTS,
	TALLY_PINGS,
	TALLIES
};

/* run.c */
extern struct site site;
extern enum run_phase phase;
extern struct necmon_bus *bus;
extern u64 tallies[TALLIES];

struct action;

void run_seed(u32 seed);

/* Starts a task that the run's end waits for. It has to return soon once the phase is ENDING. */
struct task_struct *start_actor(void (*function)(void *data), void *data);

/* Runs one of the actions. Recovery begins only when those that began in trouble have ended. */
void act(const struct action *table, void *data);

/* Sleeps, unless the phase changes first. Return: false in that case. */
bool pause_ms(u32 ms);

static inline u32 tunable(enum necmon_tunable which)
{
	return bus->transport.tunables[which];
}

static inline ktime_t ms_ago(s64 ms)
{
	return ktime_sub_ms(ktime_get(), ms);
}

/* dice.c */
void dice_seed(u32 seed);
u32 dice_below(u32 limit);

/* From 1 to @limit, with each order of magnitude as likely as the next. */
u32 dice_any_size(u32 limit);

static inline u32 between(u32 low, u32 high)
{
	return low + dice_below(high - low + 1);
}

#define one_in(count) (!dice_below(count))
#define one_of(array) ((array)[dice_below(ARRAY_SIZE(array))])

/* A table of these is what an actor can do. It ends with an empty row. */
struct action {
	void (*run)(void *data);
	unsigned int weight;
};

#define ACTIONS_MAX 24

/* Leaves some actions out, and makes others far more likely, so that each seed has a bias. */
void dice_bias(const struct action *table, struct action *biased);
void dice_act(const struct action *table, void *data);

/* trace.c */
extern bool tracing;
__printf(1, 2) void trace_line(const char *format, ...);
#define trace(...)	      (tracing ? trace_line(__VA_ARGS__) : (void)0)
#define check(condition, ...) ((condition) ? (void)0 : kernel_bug(__VA_ARGS__))

/* The text lasts until the next call but three. */
const char *message_text(const struct necmon_msg *msg);
const char *error_text(int err);

/* history.c: what the display at each ID has held, and when. */
enum fact {
	BACKLIGHT,
	CONTRAST,
	VOLUME,
	INPUT,
	POWER,
	TEMPERATURE1,
	TEMPERATURE2,
	TEMPERATURE3,
	DIAGNOSIS, /* its one code */
	SERIAL, /* the number in it, which no other display has had */
	FACTS
};

#define LEVELS (VOLUME + 1)
#define NONE   (-1)

/* Codes in a diagnosis. */
#define FIRST_FAN 0x80
#define NO_SIGNAL 0xb0

extern const u16 fact_opcodes[FACTS];
extern const char *const fact_names[FACTS];

/* Runs one of necsim's control commands. */
__printf(1, 2) void necsim(const char *format, ...);

/* Call this whenever a display may have changed. */
void history_update(unsigned int id);

int history_now(unsigned int id, enum fact fact);
bool history_held(unsigned int id, enum fact fact, int value, ktime_t since);
ktime_t history_changed_at(unsigned int id, enum fact fact);

/* Return: when the display last lacked its mains, or was too busy to hear. */
ktime_t history_silent_until(unsigned int id);

/* Return: the number in a serial number, or NONE. */
int serial_number(const char *text);

/* line.c: the port, and necsim's side of it. */
enum port_state {
	PORT_WORKS,
	PORT_TRICKLES, /* it takes a byte or two at a time */
	PORT_IS_FULL, /* it takes nothing */
	PORT_IS_STUCK, /* it takes bytes, and sends none */
};

struct line {
	enum port_state port;
	ktime_t blocked_until; /* when the port last failed to send; KTIME_MAX while it does */
	ktime_t faulty_until; /* likewise for noise and spoilt replies */
	ktime_t ignoring_until; /* likewise for writes that are acknowledged and ignored */
	ktime_t sent_at; /* when the last byte from the driver ends */
	ktime_t received_at;
};

extern struct line line;
extern const struct necmon_backend_ops line_ops;

void line_init(void);
void line_set_port(enum port_state port);
void line_set_faulty(bool is_faulty);
void line_set_ignoring(bool is_ignoring);
bool line_was_clean_for(u32 ms);

/* Call this after anything that may have given necsim something to do. */
void line_poke(void);

/* Whether a frame may have begun, and not have left yet. */
bool line_may_hold_a_frame(void);

/* How old a reply can be when it arrives. */
u32 line_reply_age_ms(void);

/* writes.c: the clients' writes, against the frames that leave. */
struct write {
	struct necmon_msg msg;
	int fact; /* what it sets, or NONE */
	int value;
	bool repeatable, mergeable, slow, raw;

	/* private: */
	struct list_head node;
	ktime_t started;
	bool interrupted, was_interrupted;
	bool has_returned; /* this is a copy, which allows for a frame that was under way */
	unsigned long obeyed; /* the IDs that took its frame, or a later write's in its place */
	unsigned long known; /* the IDs that the driver has known ever since it was broadcast */
	int sent_value; /* its own, or that later write's */
	unsigned int frames;
	ktime_t sent_at;
};

/* An outcome besides 0 and an errno: its client has closed the socket. */
#define WRITE_CANCELED 1

void write_begin(struct write *write);
void write_interrupt(struct write *write, bool interrupted);
void write_end(struct write *write, int err);
void writes_display_is_removed(unsigned int id);

/* The line calls these around each frame that leaves, and once all that it held has. */
void writes_before_frame(const struct necmon_msg *msg);
void writes_after_frame(const struct necmon_msg *msg);
void writes_port_is_empty(void);

/* Return: when the last write of it that has returned was sent. No read may show an older value. */
ktime_t written_at(unsigned int id, enum fact fact);

/* pacing.c: when frames may leave. */
void pacing_before_frame(const struct necmon_msg *msg);
void pacing_slow_write_done(const struct write *write);
bool model_needs_pause(const struct model *model);

/* events.c: the device layer, which checks the events. */
struct announced {
	bool has_device;
	struct necmon_status status;
	int serial; /* the number in that of the status */
};

extern struct announced announced[NECMON_IDS];
extern const struct necmon_hotplug_ops events_ops;

/* Return: what has not been announced of display @id as it is now, or NULL. */
const char *events_missing(unsigned int id);

/* clients.c: programs that wait for the driver. requests.c has what they ask for. */
struct client {
	unsigned int number;
	struct task_struct *task;
	struct action actions[ACTIONS_MAX];
	u32 think_ms;
	u32 signal_ms; /* how soon a signal or a closed socket may end a wait, or 0 */
	unsigned int failed_keys;

	/* private: */
	struct hrtimer signal;
	ktime_t signaled_at;
	ktime_t waiting_since; /* or 0 */
	unsigned int ahead; /* the requests then, with its own; a write counts twice */
	unsigned int pending;
};

#define ANY_ERROR INT_MIN

/* A request, and all that is needed to judge its outcome. */
struct request {
	struct necmon_query query;
	struct write write; /* if it @is_write */
	bool is_write;
	unsigned int id; /* 0 for a broadcast */
	int fact; /* what it reads, or NONE */
	int may_fail_with; /* an error that is right even if all is well */
	int err; /* its outcome */

	/* private: */
	struct client *client;
	ktime_t fresh_since;
	bool began_calm;
	bool pending;
};

extern const struct action request_actions[];
extern unsigned int raw_requests; /* how many are waiting */

void clients_start(void);
void clients_check_waits(void);

/* As sysfs: sleeps in the driver, and calls again after a signal. Only writes have a @control. */
void client_call(struct client *client, struct request *request, const char *control, long wait);

/* As netlink: queues them all, and waits for their callbacks. */
void client_submit(struct client *client, struct request *requests, unsigned int count);

/* As hwmon. */
void client_read_sensor(struct client *client, unsigned int id, unsigned int index);

/* feeder.c: the watchdog device, and the program that feeds it. */
void feeder_start(void);
void feeder_device_update(unsigned int id);
void feeder_device_remove(unsigned int id);
void feeder_after_frame(const struct necmon_msg *msg);
void feeder_check_calm(void);
void feeder_check_stopped(void);
bool is_watchdog_frame(const struct necmon_msg *msg);

/* trouble.c: what happens to the displays and the line. */
void trouble_add_display(unsigned int id);
void trouble_start(void);
void trouble_mend(void);
void trouble_calm(bool is_calm);
void trouble_change_input(unsigned int id);

/* Return: the ID of one of the displays. */
unsigned int any_display(void);

/* Whether a frame to @dest is for the display at @id. */
bool is_addressed(unsigned int id, u8 dest);

/* Return: an input that every model has. */
int any_input(void);

/* Return: a contrast or volume that no display has had for a long time. */
int unique_level(void);

/* operator.c: what an administrator does to the bus. */
void operator_start(void);
void operator_mend(void);

#endif
