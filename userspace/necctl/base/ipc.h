/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The driver's netlink operations. Each call waits for its reply. On failure it returns a negative
 * errno: the driver's, -ENOPKG if the module is not loaded, or -EINTR after Ctrl-C.
 *
 * @flags is a mask of enum necmon_request_flag. @selection is a sensor, fan or input port, or 0.
 */
#ifndef NECMON_LIB_IPC_H
#define NECMON_LIB_IPC_H

#include "base/bus.h"
#include "base/monitor.h"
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

#endif
