// SPDX-License-Identifier: GPL-2.0
#include "playlog/playlog_io.h"
#include "base/request.h"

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

struct change {
	enum playlog_mode mode;
	unsigned int used_before;
	struct playlog_status *status;
};

/* A log that runs may gain a record right after it is erased. */
static int has_changed(const struct monitor *monitor, void *context)
{
	const struct change *change = context;
	const struct playlog_status *status = change->status;
	int err = playlog_io_status(monitor, change->status);

	if (err || change->mode != PLAYLOG_ERASE)
		return err ?: status->running == (change->mode == PLAYLOG_START);
	return !status->used || (status->running && status->used < change->used_before);
}

int playlog_io_set_mode(const struct monitor *monitor, enum playlog_mode mode,
			struct playlog_status *status)
{
	struct necmon_msg request = request_build(NECMON_WIRE_PLAYLOG_MODE, 2, mode);
	struct change change = { mode, status->used, status };
	int result;

	/* The first UHD models answer a needless start or stop with NULL. */
	if (mode != PLAYLOG_ERASE && status->running == (mode == PLAYLOG_START))
		return 0;
	result = request_status(monitor, &request);
	/* The status is shown afterwards, so there is no frame to save. */
	return request_confirm_always(monitor,
				      result == RESULT_ERROR ? -EOPNOTSUPP : MIN(result, 0),
				      has_changed, &change);
}
