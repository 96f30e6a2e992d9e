// SPDX-License-Identifier: GPL-2.0
#include "monitor/playlog_io.h"
#include "monitor/request.h"

#define RESULT_ERROR 1

int playlog_io_status(const struct monitor *monitor, struct playlog_status *status)
{
	struct necmon_msg reply, request = request_build(NECMON_WIRE_PLAYLOG_STATUS, 0, 0);
	int err = request_send(monitor, &request, NECMON_F_FRESH, &reply);

	return err || playlog_decode_status(&reply, status) ? err : -EBADMSG;
}

/* A range would draw a reply for each record, none of which could be asked for again by itself. */
int playlog_io_read(const struct monitor *monitor, unsigned int number,
		    struct playlog_record *record)
{
	struct necmon_msg reply, request = request_build(NECMON_WIRE_PLAYLOG_NEWEST, 0, 0);
	int err;

	if (number != PLAYLOG_NEWEST)
		request = request_build(NECMON_WIRE_PLAYLOG_RECORDS, 8, number << 16 | number);
	err = request_send(monitor, &request, NECMON_F_FRESH, &reply) ?:
		      playlog_decode_record(&reply, record);
	return err || number == PLAYLOG_NEWEST || record->number == number ? err : -EBADMSG;
}

int playlog_io_set_mode(const struct monitor *monitor, enum playlog_mode mode,
			struct playlog_status *status)
{
	struct necmon_msg request = request_build(NECMON_WIRE_PLAYLOG_MODE, 2, mode);
	int result;

	/* The first UHD models answer a needless start or stop with NULL. */
	if (mode != PLAYLOG_ERASE && status->running == (mode == PLAYLOG_START))
		return 0;
	result = request_status(monitor, &request);
	if (result < 0)
		return result;
	return result == RESULT_ERROR ? -EOPNOTSUPP : playlog_io_status(monitor, status);
}
