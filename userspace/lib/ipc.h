/* SPDX-License-Identifier: GPL-2.0 */
/*
 * All traffic with the driver. Each call waits for its answer, and returns 0 or a negative errno:
 * the driver's, -ENOPKG if the module is not loaded, or -EINTR after Ctrl-C.
 */
#ifndef NECMON_LIB_IPC_H
#define NECMON_LIB_IPC_H

#include <sys/types.h>

#include "lib/ids.h"
#include "uapi/necmon.h"

#define ANY_BUS	     (-1)
#define ADDRESS_SIZE 280

/**
 * struct bus - an attached port
 * @number: the N of necmonN
 * @tty: the name of the port
 * @address: for a LAN bus, as "tcp://HOST:PORT"; otherwise empty
 * @relay_error: for a LAN bus, why its last frame was not delivered, as a positive errno; or 0
 * @device: its device number
 * @scan: the IDs still to probe
 * @pending: the IDs that were found or added, and are not listed yet
 */
struct bus {
	int number;
	char tty[64];
	char address[ADDRESS_SIZE];
	int relay_error;
	dev_t device;
	struct ids scan;
	struct ids pending;
};

/* What users know a bus by. */
static inline const char *bus_endpoint(const struct bus *bus)
{
	return *bus->address ? bus->address : bus->tty;
}

static inline bool bus_is_scanning(const struct bus *bus)
{
	return bus->scan.count || bus->pending.count;
}

/**
 * struct monitor - where a request goes, and what the driver knows of it
 * @bus: the number of its bus
 * @id: its monitor ID; 0 for a broadcast
 * @group: for a broadcast, 1 to 10 for a group, or 0 for all
 * @absent: a user named it, but the driver does not list it
 * @online: it has not stopped answering
 * @power: its power mode when last seen, as on the line; or -1
 * @doubled_replies: how often a second reply came from its ID
 * @sensors: how many temperature sensors it has; -1 if that is not known yet
 * @model: printable; empty if unknown
 * @serial: printable; empty if unknown
 */
struct monitor {
	int bus;
	unsigned int id;
	unsigned int group;
	bool absent;
	bool online;
	int power;
	u32 doubled_replies;
	int sensors;
	char model[NECMON_TEXT_SIZE];
	char serial[NECMON_TEXT_SIZE];
};

/**
 * struct event - a notification
 * @command: one of the NECMON_CMD_*_NTF
 * @change: an &enum necmon_event, or -1
 * @monitor: whom it concerns; for a bus the ID is 0
 * @tty: for a bus, its port
 * @address: for a LAN bus, its address, if the driver has been told yet
 * @input: the value on the line, or -1
 * @diagnosis: as in sysfs; empty if unknown
 */
struct event {
	int command;
	int change;
	struct monitor monitor;
	char tty[64];
	char address[ADDRESS_SIZE];
	int input;
	char diagnosis[NECMON_DIAGNOSIS_SIZE];
};

/**
 * struct bus_setting - something to change on a bus
 * @attribute: a NECMON_A_* that bus-set takes
 * @number: its value, if it is a tunable
 * @ids: its value, if it is a list
 * @string: its value, if it is other text
 */
struct bus_setting {
	int attribute;
	u32 number;
	const struct ids *ids;
	const char *string;
};

/**
 * ipc_extack() - the driver's own words on the last failure
 *
 * Return: them, or an empty string.
 */
const char *ipc_extack(void);

/** ipc_close() - cancel what is waiting. The next call connects again. */
void ipc_close(void);

/**
 * ipc_list_buses() - list the buses, lowest first
 * @buses: set to an array that the caller frees
 *
 * Return: how many, or a negative errno.
 */
int ipc_list_buses(struct bus **buses);

/**
 * ipc_get_bus() - describe a bus
 * @number: which
 * @bus: where to
 *
 * Return: 0 or a negative errno.
 */
int ipc_get_bus(int number, struct bus *bus);

/**
 * ipc_set_bus() - change a bus
 * @number: which
 * @setting: the change
 *
 * Return: 0 or a negative errno.
 */
int ipc_set_bus(int number, const struct bus_setting *setting);

/**
 * ipc_set_relayed() - tell the driver what has become of the bytes of a LAN bus
 * @number: which bus
 * @count: how many have been delivered or dropped, in all
 * @error: why the last of them were dropped, as a positive errno; or 0
 *
 * Return: 0 or a negative errno.
 */
int ipc_set_relayed(int number, u32 count, int error);

/**
 * ipc_list_monitors() - list displays by bus and ID, without touching the line
 * @bus: the number of a bus, or %ANY_BUS
 * @monitors: set to an array that the caller frees
 *
 * Return: how many, or a negative errno.
 */
int ipc_list_monitors(int bus, struct monitor **monitors);

/**
 * ipc_get_param() - read a parameter
 * @monitor: whose
 * @opcode: which
 * @selection: the sensor, fan or port; or 0
 * @flags: a mask of &enum necmon_request_flag
 * @param: where to
 *
 * Return: 0 or a negative errno.
 */
int ipc_get_param(const struct monitor *monitor, u16 opcode, u8 selection, u32 flags,
		  struct necmon_param *param);

/**
 * ipc_set_param() - write a parameter
 * @monitor: whose; may be a broadcast
 * @opcode: which
 * @selection: the sensor, fan or port; or 0
 * @flags: a mask of &enum necmon_request_flag
 * @value: the value on the line
 *
 * Return: 0 or a negative errno.
 */
int ipc_set_param(const struct monitor *monitor, u16 opcode, u8 selection, u32 flags, u16 value);

/**
 * ipc_command() - send a body; one that changes nothing needs no privilege, unless it is raw
 * @monitor: to whom; may be a broadcast, which leaves @reply empty
 * @request: its type and body
 * @flags: a mask of &enum necmon_request_flag
 * @reply: where to
 *
 * Return: 0 or a negative errno.
 */
int ipc_command(const struct monitor *monitor, const struct necmon_msg *request, u32 flags,
		struct necmon_msg *reply);

/**
 * event_subscribe() - start to collect events
 *
 * Return: a descriptor that is readable while one is waiting, or a negative errno.
 */
int event_subscribe(void);

/**
 * event_receive() - wait for the next event
 * @event: where to
 *
 * Return: 0; -ENOMSG if it was not the driver's; -ENOBUFS if some were lost; or another errno.
 */
int event_receive(struct event *event);

#endif
