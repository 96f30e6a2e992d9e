// SPDX-License-Identifier: GPL-2.0
#include "core/readings.h"

#include <linux/timekeeping.h>

#define FANS 3

void necmon_reading_msg(unsigned int index, u8 dest, struct necmon_msg *msg)
{
	if (index == NECMON_READING_FANS)
		necmon_msg_command(msg, dest, NECMON_WIRE_DIAGNOSIS);
	else
		necmon_msg_get(msg, dest, NECMON_OP_TEMPERATURE);
}

u16 necmon_reading_decode(unsigned int index, const struct necmon_msg *reply)
{
	struct necmon_diagnosis diagnosis;
	u16 faults = 0;

	if (index != NECMON_READING_FANS)
		return necmon_reply_param(reply).value;
	necmon_reply_diagnosis(reply, &diagnosis);
	for (unsigned int fan = 0; fan < FANS; fan++)
		faults |= necmon_diagnosis_has(&diagnosis, NECMON_FAULT_FAN1 + fan) << fan;
	return faults;
}

void necmon_readings_observe(struct necmon_reading *readings, const struct necmon_request *req)
{
	unsigned int index = req->selection;

	/* A raw read goes out even if its selection failed, so its sensor is not certain. */
	if (necmon_msg_wire(&req->msg) == NECMON_WIRE_DIAGNOSIS)
		index = NECMON_READING_FANS;
	else if (req->msg.type != NECMON_GET || req->flags & NECMON_REQ_RAW || !index ||
		 index > NECMON_SENSORS_MAX ||
		 necmon_msg_opcode(&req->msg) != NECMON_OP_TEMPERATURE)
		return;
	readings[index] = (struct necmon_reading){
		.stamp = ktime_get_boottime(),
		.value = necmon_reading_decode(index, &req->reply),
	};
}
