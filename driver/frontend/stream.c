// SPDX-License-Identifier: GPL-2.0
#include "frontend/stream.h"

#include <linux/slab.h>

#include "compat.h"

/* On a serial port of its own, a client would have had its reply after this long. */
#define PROMPT_REPLY_MS 100

/* A request that waits, or a reply that has not been read. */
struct item {
	struct list_head node;
	ktime_t since;
	bool abandoned; /* a request whose reply is to be dropped */
	size_t at; /* how much of a reply has been read */
	size_t size;
	union {
		struct necmon_msg msg;
		u8 frame[NECMON_FRAME_MAX];
	};
};

/* Under the bus lock. */
struct necmon_stream {
	struct necmon_bus_dev *bus_dev;
	enum necmon_stream_kind kind;
	wait_queue_head_t *wait; /* NULL once the client wants no more replies */
	struct fasync_struct **fasync; /* valid for as long as there is a wait */
	bool wants_room; /* the last write met a limit */
	bool closed; /* the stream frees itself when its last request ends */
	struct necmon_parser parser;
	struct necmon_stream_counts *counts; /* of the write in progress */
	struct item *spare; /* allocated before a byte is taken, so that no frame is lost */
	struct list_head requests; /* oldest first */
	struct list_head replies; /* oldest first */
	unsigned int items; /* in both lists */
	size_t unread; /* bytes in the replies */
	struct necmon_request request; /* the first of the requests, in the transport's queue */
	struct delayed_work expiry; /* drops old replies */
	/* What the client has selected on each display; entry 0 is for all at once. */
	u16 selections[NECMON_IDS][NECMON_SELECTORS];
};

static struct necmon_transport *necmon_stream_transport(const struct necmon_stream *stream)
{
	return &stream->bus_dev->bus.transport;
}

static struct item *necmon_item_first(struct list_head *list)
{
	return list_first_entry_or_null(list, struct item, node);
}

static struct item *necmon_item_new(void)
{
	return kzalloc_obj(struct item, GFP_KERNEL_ACCOUNT);
}

static void necmon_item_add(struct necmon_stream *stream, struct item *item, struct list_head *list)
{
	necmon_bus_assert_locked(&stream->bus_dev->bus);
	item->since = ktime_get();
	list_add_tail(&item->node, list);
	stream->items++;
	WRITE_ONCE(stream->unread, stream->unread + item->size);
}

static void necmon_item_free(struct necmon_stream *stream, struct item *item)
{
	necmon_bus_assert_locked(&stream->bus_dev->bus);
	list_del(&item->node);
	stream->items--;
	WRITE_ONCE(stream->unread, stream->unread - (item->size - item->at));
	kfree(item);
}

static bool necmon_stream_is_full(struct necmon_stream *stream)
{
	if (stream->kind == NECMON_STREAM_TTY)
		return stream->items >= NECMON_STREAM_DEPTH && list_empty(&stream->replies);
	return stream->items >= NECMON_STREAM_DEPTH ||
	       (list_empty(&stream->requests) &&
		stream->bus_dev->busy_streams >= NECMON_BUSY_STREAMS_MAX);
}

static void necmon_stream_wake(struct necmon_stream *stream)
{
	if (!stream->wait)
		return;
	wake_up_interruptible_all(stream->wait);
	if (stream->wants_room && !necmon_stream_is_full(stream)) {
		stream->wants_room = false;
		kill_fasync(stream->fasync, SIGIO, POLL_OUT);
	}
}

static void necmon_stream_expire_replies(struct necmon_stream *stream, ktime_t time)
{
	struct item *reply;

	while ((reply = necmon_item_first(&stream->replies)) && reply->since <= time) {
		necmon_stream_transport(stream)->stats[NECMON_STAT_RAW_UNREAD_REPLIES]++;
		necmon_item_free(stream, reply);
	}
	necmon_stream_wake(stream);
}

static void necmon_stream_arm_expiry(struct necmon_stream *stream)
{
	struct item *reply = necmon_item_first(&stream->replies);
	s64 left;

	if (!reply || !stream->wait) {
		cancel_delayed_work(&stream->expiry);
		return;
	}
	left = NECMON_REPLY_KEEP_MS - ktime_ms_delta(ktime_get(), reply->since);
	queue_delayed_work(system_freezable_wq, &stream->expiry,
			   msecs_to_jiffies(max_t(s64, left, 1)));
}

static void necmon_stream_expiry_work(struct work_struct *work)
{
	struct necmon_stream *stream = container_of(work, struct necmon_stream, expiry.work);

	necmon_transport_lock(necmon_stream_transport(stream));
	necmon_stream_expire_replies(stream, ktime_sub_ms(ktime_get(), NECMON_REPLY_KEEP_MS));
	necmon_stream_arm_expiry(stream);
	necmon_transport_run_and_unlock(necmon_stream_transport(stream));
}

static void necmon_stream_keep_reply(struct necmon_request *req, const struct necmon_msg *reply)
{
	struct necmon_stream *stream = container_of(req, struct necmon_stream, request);
	struct item *item = NULL;

	/* The limit is higher here, so that all displays can reply to one broadcast. */
	if (stream->wait && stream->kind != NECMON_STREAM_WRITE_ONLY &&
	    !necmon_item_first(&stream->requests)->abandoned &&
	    stream->items < NECMON_STREAM_DEPTH + NECMON_ID_MAX)
		item = necmon_item_new();
	if (!item) {
		necmon_stream_transport(stream)->stats[NECMON_STAT_RAW_UNREAD_REPLIES]++;
		return;
	}
	item->size = necmon_frame_encode(reply, item->frame);
	necmon_item_add(stream, item, &stream->replies);
	necmon_stream_arm_expiry(stream);
	necmon_stream_wake(stream);
	kill_fasync(stream->fasync, SIGIO, POLL_IN);
}

/*
 * A raw client sets a selector and reads in two separate frames, and others may change the selector
 * in between. So its selection is remembered, and goes with its later requests.
 */
static void necmon_stream_track_selection(struct necmon_stream *stream,
					  const struct necmon_msg *msg)
{
	int selector = necmon_selector_set_by(msg), value = necmon_msg_value(msg);
	unsigned int id = necmon_addr_id(msg->dest);

	if (selector < 0)
		return;
	if (id) {
		stream->selections[id][selector] = max(value, 0);
		stream->selections[0][selector] = 0;
		return;
	}
	/* We cannot tell which displays a group has. */
	for (id = 0; id <= NECMON_ID_MAX; id++)
		stream->selections[id][selector] = msg->dest == NECMON_ADDR_ALL ? max(value, 0) : 0;
}

static void necmon_stream_send_first(struct necmon_stream *stream)
{
	struct necmon_request *req = &stream->request;
	int selector;

	req->msg = necmon_item_first(&stream->requests)->msg;
	req->prio = necmon_msg_priority(&req->msg);
	req->selection = 0;
	selector = necmon_selector_needed_by(&req->msg);
	if (selector >= 0 && (necmon_request_id(req) || req->msg.dest == NECMON_ADDR_ALL))
		req->selection = stream->selections[necmon_request_id(req)][selector];
	necmon_stream_track_selection(stream, &req->msg);
	necmon_queue_append(necmon_stream_transport(stream), req);
}

static void necmon_stream_request_done(struct necmon_request *req, int err)
{
	struct necmon_stream *stream = container_of(req, struct necmon_stream, request);

	if (!err && necmon_request_id(req))
		necmon_stream_keep_reply(req, &req->reply);
	necmon_item_free(stream, necmon_item_first(&stream->requests));
	necmon_stream_wake(stream);
	if (!list_empty(&stream->requests)) {
		necmon_stream_send_first(stream);
		return;
	}
	if (stream->bus_dev->busy_streams-- >= NECMON_BUSY_STREAMS_MAX) {
		wake_up_interruptible_all(&stream->bus_dev->files);
		kill_fasync(&stream->bus_dev->fasync, SIGIO, POLL_OUT);
	}
	if (stream->closed)
		kfree(stream);
}

static void necmon_stream_token(struct necmon_parser *parser, enum necmon_token token, size_t size)
{
	struct necmon_stream *stream = container_of(parser, struct necmon_stream, parser);
	u64 *stats = necmon_stream_transport(stream)->stats;
	struct item *item = NULL;

	if (token == NECMON_TOKEN_NOISE) {
		stats[NECMON_STAT_RAW_NOISE_BYTES] += size;
		return;
	}
	/* The spare is enough, unless one byte reveals several frames inside a false one. */
	if (token == NECMON_TOKEN_FRAME && necmon_msg_is_request(&parser->msg)) {
		item = stream->spare ?: necmon_item_new();
		stream->spare = NULL;
	}
	if (!item) {
		stats[NECMON_STAT_RAW_BAD_FRAMES]++;
		stream->counts->rejected++;
		return;
	}
	stream->counts->accepted++;
	item->msg = parser->msg;
	necmon_item_add(stream, item, &stream->requests);
	if (list_is_singular(&stream->requests)) {
		stream->bus_dev->busy_streams++;
		necmon_stream_send_first(stream);
	}
}

static int necmon_stream_make_room(struct necmon_stream *stream)
{
	if (necmon_stream_transport(stream)->stopped)
		return -ENODEV;
	while (stream->items >= NECMON_STREAM_DEPTH && !necmon_stream_is_full(stream))
		necmon_stream_expire_replies(stream, necmon_item_first(&stream->replies)->since);
	if (necmon_stream_is_full(stream)) {
		necmon_stream_transport(stream)->stats[NECMON_STAT_QUEUE_FULL]++;
		return -EAGAIN;
	}
	stream->spare = stream->spare ?: necmon_item_new();
	return stream->spare ? 0 : -ENOMEM;
}

ssize_t necmon_stream_write(struct necmon_stream *stream, const u8 *bytes, size_t count,
			    struct necmon_stream_counts *counts)
{
	size_t taken = 0;
	int err = 0;

	necmon_transport_lock(necmon_stream_transport(stream));
	stream->counts = counts;
	for (; taken < count; taken++) {
		err = necmon_stream_make_room(stream);
		if (err)
			break;
		necmon_parser_feed(&stream->parser, &bytes[taken], 1);
	}
	stream->wants_room = err == -EAGAIN;
	/* The tty's previous user may have left half a frame, which would swallow this one. */
	if (taken)
		necmon_parser_pause(&stream->parser);
	necmon_transport_run_and_unlock(necmon_stream_transport(stream));
	return taken ? (ssize_t)taken : err;
}

ssize_t necmon_stream_read(struct necmon_stream *stream, u8 *bytes, size_t count)
{
	struct item *reply;
	size_t done = 0;
	bool stopped;

	necmon_transport_lock(necmon_stream_transport(stream));
	while (done < count && (reply = necmon_item_first(&stream->replies))) {
		size_t piece = min(count - done, reply->size - reply->at);

		memcpy(bytes + done, reply->frame + reply->at, piece);
		done += piece;
		reply->at += piece;
		WRITE_ONCE(stream->unread, stream->unread - piece);
		if (reply->at == reply->size)
			necmon_item_free(stream, reply);
	}
	if (done) {
		necmon_stream_arm_expiry(stream);
		necmon_stream_wake(stream);
	}
	stopped = necmon_stream_transport(stream)->stopped;
	necmon_transport_run_and_unlock(necmon_stream_transport(stream));
	if (done)
		return done;
	return stopped ? -ENODEV : -EAGAIN;
}

size_t necmon_stream_unread(const struct necmon_stream *stream)
{
	return READ_ONCE(stream->unread);
}

bool necmon_stream_readable(const struct necmon_stream *stream)
{
	return necmon_stream_unread(stream) || READ_ONCE(necmon_stream_transport(stream)->stopped);
}

__poll_t necmon_stream_poll(struct necmon_stream *stream)
{
	__poll_t mask = 0;

	necmon_transport_lock(necmon_stream_transport(stream));
	if (stream->unread)
		mask |= EPOLLIN | EPOLLRDNORM;
	if (necmon_stream_transport(stream)->stopped)
		mask |= EPOLLHUP | EPOLLERR;
	else if (!necmon_stream_is_full(stream))
		mask |= EPOLLOUT | EPOLLWRNORM;
	necmon_transport_run_and_unlock(necmon_stream_transport(stream));
	return mask;
}

static void necmon_stream_abandon(struct necmon_stream *stream, ktime_t asked_before)
{
	struct item *request;

	necmon_transport_lock(necmon_stream_transport(stream));
	necmon_stream_expire_replies(stream, KTIME_MAX);
	necmon_stream_arm_expiry(stream);
	list_for_each_entry(request, &stream->requests, node)
		request->abandoned |= request->since < asked_before;
	necmon_transport_run_and_unlock(necmon_stream_transport(stream));
}

void necmon_stream_flush(struct necmon_stream *stream)
{
	necmon_stream_abandon(stream, ktime_sub_ms(ktime_get(), PROMPT_REPLY_MS));
}

void necmon_stream_drop_replies(struct necmon_stream *stream)
{
	necmon_stream_abandon(stream, KTIME_MAX);
}

struct necmon_stream *necmon_stream_open(struct necmon_bus_dev *bus_dev,
					 enum necmon_stream_kind kind, wait_queue_head_t *wait,
					 struct fasync_struct **fasync)
{
	struct necmon_stream *stream = kzalloc_obj(*stream, GFP_KERNEL_ACCOUNT);

	if (!stream)
		return NULL;
	stream->bus_dev = bus_dev;
	stream->kind = kind;
	stream->wait = wait;
	stream->fasync = fasync;
	stream->parser.sink = necmon_stream_token;
	INIT_LIST_HEAD(&stream->requests);
	INIT_LIST_HEAD(&stream->replies);
	INIT_DELAYED_WORK(&stream->expiry, necmon_stream_expiry_work);
	stream->request.flags = NECMON_REQ_RAW | NECMON_REQ_NOTICE;
	stream->request.done = necmon_stream_request_done;
	stream->request.extra_reply = necmon_stream_keep_reply;
	return stream;
}

void necmon_stream_close(struct necmon_stream *stream)
{
	struct necmon_transport *tp = necmon_stream_transport(stream);

	necmon_transport_lock(tp);
	stream->wait = NULL;
	necmon_stream_expire_replies(stream, KTIME_MAX);
	necmon_transport_run_and_unlock(tp);
	cancel_delayed_work_sync(&stream->expiry);
	kfree(stream->spare);

	necmon_transport_lock(tp);
	stream->closed = true;
	if (list_empty(&stream->requests))
		kfree(stream);
	necmon_transport_run_and_unlock(tp);
}
