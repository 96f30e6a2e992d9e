/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The driver's netlink interface: buses, displays, requests and events. Each call waits for its
 * reply. On failure it returns a negative errno: the driver's, -ENOPKG if the module is not loaded,
 * or -EINTR after Ctrl-C.
 *
 * @flags is a mask of enum necmon_request_flag. @selection is a sensor, fan or input port, or 0.
 */
#ifndef NECCTL_IPC_H
#define NECCTL_IPC_H

#include <sys/types.h>

#include "base/ids.h"
#include "base/text.h"
#include "core/models.h"
#include "core/polled.h"
#include "transport/stats.h"
#include "uapi/necmon.h"

#define ANY_BUS	     (-1)
#define ADDRESS_SIZE 280

/*
 * A bus, as the driver reports it: one line with its displays.
 * @number: the N of necmonN
 * @tty: the name of its tty; empty if the device tree made the bus
 * @serdev: for such a bus, the name of its serdev device; otherwise empty
 * @address: for a LAN bus, as "tcp://HOST:PORT"; otherwise empty
 * @relay_error: for a LAN bus, why its last frame was not delivered, as a positive errno; or 0
 * @device: the tty's device number, or 0
 * @scan: the IDs still to probe
 * @pending: the IDs that were found or added, but are not listed yet
 * @busy: the IDs whose requests wait because of a slow operation
 * @garbled: the IDs whose last request drew only bytes that are no frames
 * @interval_ms: the pause before each frame
 * @settle_ms: the time between tries at a busy display
 * @verify: writes are confirmed unless they ask otherwise
 * @watchdog_id: the display that is to be this computer's watchdog, or 0
 * @watchdog_armed: it restarts this computer unless it is fed
 * @watchdog_nowayout: and only a halt will disarm it
 */
struct bus {
	int number;
	char tty[64];
	char serdev[64];
	char address[ADDRESS_SIZE];
	int relay_error;
	dev_t device;
	struct ids scan;
	struct ids pending;
	struct ids busy;
	struct ids garbled;
	int interval_ms;
	int settle_ms;
	bool verify;
	unsigned int watchdog_id;
	bool watchdog_armed;
	bool watchdog_nowayout;
};

/* What users call the bus: its LAN address, its serdev device or its tty. */
static inline const char *bus_endpoint(const struct bus *bus)
{
	return *bus->address ? bus->address : *bus->serdev ? bus->serdev : bus->tty;
}

/* About how long a request takes: the pause, then the frame, the display and its reply. */
static inline int bus_request_ms(const struct bus *bus)
{
	return bus->interval_ms + 70;
}

static inline bool bus_is_scanning(const struct bus *bus)
{
	return bus->scan.count || bus->pending.count;
}

/*
 * A display, as the driver reports it. It is also the address of a request.
 * @bus: the number of its bus
 * @id: its monitor ID; 0 for a broadcast
 * @group: for a broadcast, 1 to 10 for a group, or 0 for all
 * @absent: a user named it, but the driver does not list it
 * @power: its power mode when last seen, as on the line; or -1
 * @input: likewise
 * @power_told: the mode that the last power command asked for, or -1
 * @diagnosis: when last seen, as in sysfs; empty if unknown
 * @doubled_replies: how often its ID replied twice to one request
 * @sensors: how many temperature sensors it has; -1 if that is not known yet
 * @model, @serial: printable ASCII; empty if unknown
 * @label: empty for none
 */
struct monitor {
	int bus;
	unsigned int id;
	unsigned int group;
	bool absent;
	bool online;
	int power;
	int input;
	int power_told;
	u32 doubled_replies;
	int sensors;
	char model[NECMON_TEXT_SIZE];
	char serial[NECMON_TEXT_SIZE];
	char diagnosis[NECMON_DIAGNOSIS_SIZE];
	char label[NECMON_LABEL_SIZE];
};

/* An enum necmon_generation, or 0 if the name of its model does not tell. */
static inline unsigned int monitor_generation(const struct monitor *monitor)
{
	return necmon_model_find(monitor->model).generation;
}

/* The name as in sysfs, "necmon0-3"; for a broadcast, "necmon0" or "necmon0, group A". */
static inline const char *monitor_name(const struct monitor *monitor)
{
	if (monitor->id)
		return text_format("necmon%d-%u", monitor->bus, monitor->id);
	if (monitor->group)
		return text_format("necmon%d, group %c", monitor->bus, 'A' + monitor->group - 1);
	return text_format("necmon%d", monitor->bus);
}

/* For messages to people: as "necmon0-3 (lobby)", or as monitor_name() if it has no label. */
static inline const char *monitor_title(const struct monitor *monitor)
{
	return *monitor->label ? text_format("%s (%s)", monitor_name(monitor), monitor->label) :
				 monitor_name(monitor);
}

/* One attribute for bus-set. Its value is @ids if that is set, else @string, else @number. */
struct bus_setting {
	int attribute;
	u32 number;
	const struct ids *ids;
	const char *string;
};

/*
 * How a thread shares a bus, and the program, with others. Both concern only requests to displays.
 * @before_request: may hold the request back
 * @wait: returns when @fd is readable, or after Ctrl-C
 */
struct ipc_hooks {
	void (*before_request)(void);
	void (*wait)(int fd);
};

/* What a confirmed broadcast has come to on one display, if it was @addressed. */
struct outcome {
	bool addressed;
	bool rewritten;
	int err;
};

/* For all later writes: NECMON_F_VERIFY, NECMON_F_NO_VERIFY, or 0 to leave it to each bus. */
void ipc_set_verify(u32 flag);

/* Whether writes on @bus are to be confirmed. */
bool ipc_verifies(int bus);

/* The calling thread's next write, if it is a confirmed broadcast, fills @outcomes by monitor ID. */
void ipc_collect_outcomes(struct outcome *outcomes);

/* For the calling thread only. */
void ipc_set_hooks(const struct ipc_hooks *hooks);

/* The driver's message about the last failure, or "". */
const char *ipc_extack(void);

/* Whether that failure was of a command that the display does not have at all. */
bool ipc_lacks_command(void);

/*
 * Whether we are outside the initial network namespace, and so see only the buses whose devices we can
 * open. Known after the first list of all buses or displays, which is -EPERM if we have no device.
 */
bool ipc_in_container(void);

/* Cancels the calling thread's waiting request. Its next call connects again. */
void ipc_close(void);

/* Returns the number of buses, and sets *@buses to a sorted array that the caller frees. */
int ipc_list_buses(struct bus **buses);

int ipc_get_bus(int number, struct bus *bus);

/* Reads a bus's counters into @stats, which has NECMON_STATS entries. */
int ipc_get_stats(int bus, uint64_t *stats);

int ipc_set_bus(int number, const struct bus_setting *setting);

/*
 * Tells the driver that a LAN relay has delivered or dropped @count bytes in all. @error is why
 * the last of them were dropped, as a positive errno; or 0.
 */
int ipc_set_relayed(int number, u32 count, int error);

/* As ipc_list_buses(), for the displays on @bus or on ANY_BUS. It sends no frame. */
int ipc_list_monitors(int bus, struct monitor **monitors);

/* Likewise for each ID that has a label, even without a display. Only bus, ID and label are set. */
int ipc_list_labels(int bus, struct monitor **owners);

/* @list is as "1=menu,2=", with each ID once at most. -EEXIST if a label would not be unique. */
int ipc_set_labels(int bus, const char *list);

/* Replaces @monitor by what the driver lists for its bus and ID now. */
int ipc_get_monitor(struct monitor *monitor);

/* Takes or gives back the display's lock, for the calling thread. -EBUSY if another has it. */
int ipc_lock(const struct monitor *monitor, bool lock);

/* A read is always safe to repeat, so NECMON_F_REPEATABLE is implied. */
int ipc_get_param(const struct monitor *monitor, u16 opcode, u8 selection, u32 flags,
		  struct necmon_param *param);

int ipc_set_param(const struct monitor *monitor, u16 opcode, u8 selection, u32 flags, u16 value);

/*
 * Sends the type and body of @request with exactly these @flags. A read needs no privilege, unless
 * it is NECMON_F_RAW. A broadcast leaves @reply empty.
 */
int ipc_command(const struct monitor *monitor, const struct necmon_msg *request, u32 flags,
		struct necmon_msg *reply);

/*
 * One of the driver's events.
 * @command: one of NECMON_CMD_*_NTF
 * @change: an enum necmon_event, or -1
 * @monitor: the display; for an event about a bus, its ID is 0
 * @tty, @serdev: for a bus, as in struct bus
 * @address: for a LAN bus, its address, if the driver knows it yet
 * @polled: each polled value as on the line, or -1
 */
struct event {
	int command;
	int change;
	struct monitor monitor;
	char tty[64];
	char serdev[64];
	char address[ADDRESS_SIZE];
	int polled[NECMON_POLLED_COUNT];
};

/*
 * Returns a descriptor that is readable while an event is waiting, or a negative errno. It ends any
 * earlier subscription.
 */
int event_subscribe(void);

/*
 * Waits for the next event. Returns 0, -ENOMSG if there was none after all, -ENOBUFS if events were
 * lost, -ENOPKG if the module was unloaded, or another negative errno.
 */
int event_receive(struct event *event);

#endif
