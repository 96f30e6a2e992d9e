/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The driver's netlink operations. Each call waits for its reply. On failure it returns a negative
 * errno: the driver's, -ENOPKG if the module is not loaded, or -EINTR after Ctrl-C.
 *
 * @flags is a mask of enum necmon_request_flag. @selection is a sensor, fan or input port, or 0.
 */
#ifndef NECMON_LIB_IPC_H
#define NECMON_LIB_IPC_H

#include "lib/bus.h"
#include "lib/monitor.h"
#include "transport/stats.h"
#include "uapi/necmon.h"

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

/* For the calling thread only. */
void ipc_set_hooks(const struct ipc_hooks *hooks);

/* The driver's message about the last failure, or "". */
const char *ipc_extack(void);

/* Cancels the calling thread's waiting request. Its next call connects again. */
void ipc_close(void);

/* Returns the number of buses, and sets *@buses to a sorted array that the caller frees. */
int ipc_list_buses(struct bus **buses);

int ipc_get_bus(int number, struct bus *bus);

/* Reads a bus's counters into @stats, which has NECMON_STATS entries. */
int ipc_get_stats(int bus, uint64_t *stats);

int ipc_set_bus(int number, const struct bus_setting *setting);

/*
 * Tells the driver that a LAN bridge has delivered or dropped @count bytes in all. @error is why
 * the last of them were dropped, as a positive errno; or 0.
 */
int ipc_set_relayed(int number, u32 count, int error);

/* As ipc_list_buses(), for the displays on @bus or on ANY_BUS. It sends no frame. */
int ipc_list_monitors(int bus, struct monitor **monitors);

/* A read is always safe to repeat, so NECMON_F_REPEATABLE is implied. */
int ipc_get_param(const struct monitor *monitor, u16 opcode, u8 selection, u32 flags,
		  struct necmon_param *param);

/* Sets *@maximum from the display's reply; to 0 for a broadcast. */
int ipc_set_param(const struct monitor *monitor, u16 opcode, u8 selection, u32 flags, u16 value,
		  u16 *maximum);

/*
 * Sends the type and body of @request with exactly these @flags. A read needs no privilege, unless
 * it is NECMON_F_RAW. A broadcast leaves @reply empty.
 */
int ipc_command(const struct monitor *monitor, const struct necmon_msg *request, u32 flags,
		struct necmon_msg *reply);

#endif
