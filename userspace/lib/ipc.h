/* SPDX-License-Identifier: GPL-2.0 */
/*
 * All traffic with the driver. Each call waits for its answer, and returns 0 or a negative errno:
 * the driver's, -ENOPKG if the module is not loaded, or -EINTR after Ctrl-C.
 */
#ifndef NECMON_LIB_IPC_H
#define NECMON_LIB_IPC_H

#include "lib/bus.h"
#include "lib/monitor.h"
#include "uapi/necmon.h"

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

#endif
