// SPDX-License-Identifier: GPL-2.0
#include "frontend/raw/stream.h"

#include <linux/slab.h>

#include "compat.h"

/* On a line of its own, a client would have had its reply after this long. */
#define PROMPT_REPLY_MS 100

/* A request that waits, or a reply. */
struct item {
	struct list_head node;
	ktime_t since;
	bool abandoned;
	size_t at;
	size_t size;
	union {
		struct necmon_msg msg;
		u8 frame[NECMON_FRAME_MAX];
	};
};

/**
 * struct necmon_stream - a stream; under the bus lock
 * @port: its port
 * @kind: who the client is
 * @wait: where it waits; NULL once it wants no more replies
 * @fasync: who gets SIGIO, for as long as there is a @wait
 * @wants_room: its last write met a limit
 * @closed: it has gone; the stream frees itself when its last request ends
 * @parser: of what it writes
 * @tally: of the write in progress
 * @spare: memory for the next request, so that no byte is taken in vain
 * @requests: oldest first; the bus has the first, as @request
 * @replies: oldest first
 * @items: how many are in both lists
 * @unread: the bytes in @replies
 * @request: see @requests
 * @expiry: drops old replies
 * @selections: what it has selected on each display, or as entry 0 on all
 */
struct necmon_stream {
	struct necmon_port *port;
	enum necmon_stream_kind kind;
	wait_queue_head_t *wait;
	struct fasync_struct **fasync;
	bool wants_room;
	bool closed;
	struct necmon_parser parser;
	struct necmon_stream_tally *tally;
	struct item *spare;
	struct list_head requests;
	struct list_head replies;
	unsigned int items;
	size_t unread;
	struct necmon_request request;
	struct delayed_work expiry;
	u16 selections[NECMON_IDS][NECMON_SELECTORS];
};

static struct necmon_bus *bus_of(const struct necmon_stream *stream)
{
	return &stream->port->chain.bus;
}

static struct item *first(struct list_head *list)
{
	return list_first_entry_or_null(list, struct item, node);
}

static struct item *item_new(void)
{
	return kzalloc_obj(struct item, GFP_KERNEL_ACCOUNT);
}

static void item_add(struct necmon_stream *stream, struct item *item, struct list_head *list)
{
	item->since = ktime_get();
	list_add_tail(&item->node, list);
	stream->items++;
	WRITE_ONCE(stream->unread, stream->unread + item->size);
}

static void item_free(struct necmon_stream *stream, struct item *item)
{
	list_del(&item->node);
	stream->items--;
	WRITE_ONCE(stream->unread, stream->unread - (item->size - item->at));
	kfree(item);
}

static bool is_full(struct necmon_stream *stream)
{
	if (stream->kind == NECMON_STREAM_TTY)
		return stream->items >= NECMON_STREAM_DEPTH && list_empty(&stream->replies);
	return stream->items >= NECMON_STREAM_DEPTH ||
	       (list_empty(&stream->requests) &&
		stream->port->busy_streams >= NECMON_BUSY_STREAMS_MAX);
}

static void wake(struct necmon_stream *stream)
{
	if (!stream->wait)
		return;
	wake_up_interruptible_all(stream->wait);
	if (stream->wants_room && !is_full(stream)) {
		stream->wants_room = false;
		kill_fasync(stream->fasync, SIGIO, POLL_OUT);
	}
}

static void drop_replies_before(struct necmon_stream *stream, ktime_t time)
{
	struct item *reply;

	while ((reply = first(&stream->replies)) && reply->since <= time) {
		bus_of(stream)->stats[NECMON_STAT_RAW_UNREAD_REPLIES]++;
		item_free(stream, reply);
	}
	wake(stream);
}

static void arm_expiry(struct necmon_stream *stream)
{
	struct item *reply = first(&stream->replies);
	s64 left;

	if (!reply || !stream->wait) {
		cancel_delayed_work(&stream->expiry);
		return;
	}
	left = NECMON_REPLY_KEEP_MS - ktime_ms_delta(ktime_get(), reply->since);
	queue_delayed_work(system_freezable_wq, &stream->expiry,
			   msecs_to_jiffies(max_t(s64, left, 1)));
}

static void expire(struct work_struct *work)
{
	struct necmon_stream *stream = container_of(work, struct necmon_stream, expiry.work);

	necmon_bus_lock(bus_of(stream));
	drop_replies_before(stream, ktime_sub_ms(ktime_get(), NECMON_REPLY_KEEP_MS));
	arm_expiry(stream);
	necmon_bus_unlock(bus_of(stream));
}

static void keep_reply(struct necmon_request *req, const struct necmon_msg *reply)
{
	struct necmon_stream *stream = container_of(req, struct necmon_stream, request);
	struct item *item = NULL;

	/* Beyond the depth there is room for every display's answer to one broadcast. */
	if (stream->wait && stream->kind != NECMON_STREAM_WRITE_ONLY &&
	    !first(&stream->requests)->abandoned &&
	    stream->items < NECMON_STREAM_DEPTH + NECMON_ID_MAX)
		item = item_new();
	if (!item) {
		bus_of(stream)->stats[NECMON_STAT_RAW_UNREAD_REPLIES]++;
		return;
	}
	item->size = necmon_frame_encode(reply, item->frame);
	item_add(stream, item, &stream->replies);
	arm_expiry(stream);
	wake(stream);
	kill_fasync(stream->fasync, SIGIO, POLL_IN);
}

static void remember_selection(struct necmon_stream *stream, const struct necmon_msg *msg)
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

static void send_first(struct necmon_stream *stream)
{
	struct necmon_request *req = &stream->request;
	int selector;

	req->msg = first(&stream->requests)->msg;
	req->class = necmon_msg_class(&req->msg);
	req->selection = 0;
	selector = necmon_selector_needed_by(&req->msg);
	if (selector >= 0 && (necmon_request_id(req) || req->msg.dest == NECMON_ADDR_ALL))
		req->selection = stream->selections[necmon_request_id(req)][selector];
	remember_selection(stream, &req->msg);
	necmon_queue_append(bus_of(stream), req);
}

static void request_done(struct necmon_request *req, int err)
{
	struct necmon_stream *stream = container_of(req, struct necmon_stream, request);

	if (!err && necmon_request_id(req))
		keep_reply(req, &req->reply);
	item_free(stream, first(&stream->requests));
	wake(stream);
	if (!list_empty(&stream->requests)) {
		send_first(stream);
		return;
	}
	if (stream->port->busy_streams-- >= NECMON_BUSY_STREAMS_MAX) {
		wake_up_interruptible_all(&stream->port->files);
		kill_fasync(&stream->port->fasync, SIGIO, POLL_OUT);
	}
	if (stream->closed)
		kfree(stream);
}

static void take_token(struct necmon_parser *parser, enum necmon_token token, size_t size)
{
	struct necmon_stream *stream = container_of(parser, struct necmon_stream, parser);
	u64 *stats = bus_of(stream)->stats;
	struct item *item = NULL;

	if (token == NECMON_TOKEN_NOISE) {
		stats[NECMON_STAT_RAW_NOISE_BYTES] += size;
		return;
	}
	/* One byte completes several frames only if they lay inside a false one. */
	if (token == NECMON_TOKEN_FRAME && necmon_msg_is_request(&parser->msg)) {
		item = stream->spare ?: item_new();
		stream->spare = NULL;
	}
	if (!item) {
		stats[NECMON_STAT_RAW_BAD_FRAMES]++;
		stream->tally->rejected++;
		return;
	}
	stream->tally->accepted++;
	item->msg = parser->msg;
	item_add(stream, item, &stream->requests);
	if (list_is_singular(&stream->requests)) {
		stream->port->busy_streams++;
		send_first(stream);
	}
}

static int make_room(struct necmon_stream *stream)
{
	if (bus_of(stream)->dead)
		return -ENODEV;
	while (stream->items >= NECMON_STREAM_DEPTH && !is_full(stream))
		drop_replies_before(stream, first(&stream->replies)->since);
	if (is_full(stream)) {
		bus_of(stream)->stats[NECMON_STAT_QUEUE_FULL]++;
		return -EAGAIN;
	}
	stream->spare = stream->spare ?: item_new();
	return stream->spare ? 0 : -ENOMEM;
}

ssize_t necmon_stream_write(struct necmon_stream *stream, const u8 *bytes, size_t count,
			    struct necmon_stream_tally *tally)
{
	size_t taken = 0;
	int err = 0;

	necmon_bus_lock(bus_of(stream));
	stream->tally = tally;
	for (; taken < count; taken++) {
		err = make_room(stream);
		if (err)
			break;
		necmon_parser_feed(&stream->parser, &bytes[taken], 1);
	}
	stream->wants_room = err == -EAGAIN;
	/* The tty's last user may have left half a frame behind. */
	if (taken)
		necmon_parser_pause(&stream->parser);
	necmon_bus_unlock(bus_of(stream));
	return taken ? (ssize_t)taken : err;
}

ssize_t necmon_stream_read(struct necmon_stream *stream, u8 *bytes, size_t count)
{
	struct item *reply;
	size_t done = 0;
	bool dead;

	necmon_bus_lock(bus_of(stream));
	while (done < count && (reply = first(&stream->replies))) {
		size_t piece = min(count - done, reply->size - reply->at);

		memcpy(bytes + done, reply->frame + reply->at, piece);
		done += piece;
		reply->at += piece;
		WRITE_ONCE(stream->unread, stream->unread - piece);
		if (reply->at == reply->size)
			item_free(stream, reply);
	}
	if (done) {
		arm_expiry(stream);
		wake(stream);
	}
	dead = bus_of(stream)->dead;
	necmon_bus_unlock(bus_of(stream));
	if (done)
		return done;
	return dead ? -ENODEV : -EAGAIN;
}

size_t necmon_stream_unread(const struct necmon_stream *stream)
{
	return READ_ONCE(stream->unread);
}

bool necmon_stream_readable(const struct necmon_stream *stream)
{
	return necmon_stream_unread(stream) || READ_ONCE(bus_of(stream)->dead);
}

__poll_t necmon_stream_poll(struct necmon_stream *stream)
{
	__poll_t mask = 0;

	necmon_bus_lock(bus_of(stream));
	if (stream->unread)
		mask |= EPOLLIN | EPOLLRDNORM;
	if (bus_of(stream)->dead)
		mask |= EPOLLHUP | EPOLLERR;
	else if (!is_full(stream))
		mask |= EPOLLOUT | EPOLLWRNORM;
	necmon_bus_unlock(bus_of(stream));
	return mask;
}

static void drop_replies(struct necmon_stream *stream, ktime_t asked_before)
{
	struct item *request;

	necmon_bus_lock(bus_of(stream));
	drop_replies_before(stream, KTIME_MAX);
	arm_expiry(stream);
	list_for_each_entry(request, &stream->requests, node)
		request->abandoned |= request->since < asked_before;
	necmon_bus_unlock(bus_of(stream));
}

void necmon_stream_flush(struct necmon_stream *stream)
{
	drop_replies(stream, ktime_sub_ms(ktime_get(), PROMPT_REPLY_MS));
}

void necmon_stream_disown(struct necmon_stream *stream)
{
	drop_replies(stream, KTIME_MAX);
}

struct necmon_stream *necmon_stream_open(struct necmon_port *port, enum necmon_stream_kind kind,
					 wait_queue_head_t *wait, struct fasync_struct **fasync)
{
	struct necmon_stream *stream = kzalloc_obj(*stream, GFP_KERNEL_ACCOUNT);

	if (!stream)
		return NULL;
	stream->port = port;
	stream->kind = kind;
	stream->wait = wait;
	stream->fasync = fasync;
	stream->parser.sink = take_token;
	INIT_LIST_HEAD(&stream->requests);
	INIT_LIST_HEAD(&stream->replies);
	INIT_DELAYED_WORK(&stream->expiry, expire);
	stream->request.flags = NECMON_REQ_RAW;
	stream->request.done = request_done;
	stream->request.overheard = keep_reply;
	return stream;
}

void necmon_stream_close(struct necmon_stream *stream)
{
	struct necmon_bus *bus = bus_of(stream);

	necmon_bus_lock(bus);
	stream->wait = NULL;
	drop_replies_before(stream, KTIME_MAX);
	necmon_bus_unlock(bus);
	cancel_delayed_work_sync(&stream->expiry);
	kfree(stream->spare);

	necmon_bus_lock(bus);
	stream->closed = true;
	if (list_empty(&stream->requests))
		kfree(stream);
	necmon_bus_unlock(bus);
}
