/* SPDX-License-Identifier: GPL-2.0 */
/* Tracepoints. A body that holds a PIN is cut off behind its code. */
#undef TRACE_SYSTEM
#define TRACE_SYSTEM necmon

#if !defined(NECMON_TRACE_H) || defined(TRACE_HEADER_MULTI_READ)
#define NECMON_TRACE_H

#include <linux/tracepoint.h>

#include "transport/request.h"

#define NECMON_TRACED_LEN(msg) (necmon_msg_traits(msg) & NECMON_SECRET ? 4 : (msg)->len)

TRACE_DEFINE_ENUM(NECMON_TOKEN_NOISE);
TRACE_DEFINE_ENUM(NECMON_TOKEN_BAD_CHECK);
TRACE_DEFINE_ENUM(NECMON_TOKEN_BAD_LENGTH);
TRACE_DEFINE_ENUM(NECMON_PRIO_WRITE);
TRACE_DEFINE_ENUM(NECMON_PRIO_READ);
TRACE_DEFINE_ENUM(NECMON_PRIO_SCAN);
TRACE_DEFINE_ENUM(NECMON_PRIO_POLL);
TRACE_DEFINE_ENUM(NECMON_PRIO_REFRESH);

/* clang-format off */
DECLARE_EVENT_CLASS(necmon_frame,
		    TP_PROTO(unsigned int bus, const struct necmon_msg *msg),
		    TP_ARGS(bus, msg),
		    TP_STRUCT__entry(__field(unsigned int, bus)
				     __field(u8, dest)
				     __field(u8, source)
				     __field(u8, type)
				     __dynamic_array(char, body, NECMON_TRACED_LEN(msg) + 1)),
		    TP_fast_assign(__entry->bus = bus;
				   __entry->dest = msg->dest;
				   __entry->source = msg->source;
				   __entry->type = msg->type;
				   necmon_trace_body(__get_dynamic_array(body), msg);),
		    TP_printk("necmon%u dest=%02x source=%02x type=%c body=%s", __entry->bus,
			      __entry->dest, __entry->source, __entry->type, __get_str(body)));

DEFINE_EVENT(necmon_frame, necmon_frame_sent,
	     TP_PROTO(unsigned int bus, const struct necmon_msg *msg),
	     TP_ARGS(bus, msg));

DEFINE_EVENT(necmon_frame, necmon_frame_received,
	     TP_PROTO(unsigned int bus, const struct necmon_msg *msg),
	     TP_ARGS(bus, msg));

TRACE_EVENT(necmon_discard,
	    TP_PROTO(unsigned int bus, enum necmon_token token, size_t size),
	    TP_ARGS(bus, token, size),
	    TP_STRUCT__entry(__field(unsigned int, bus)
			     __field(unsigned int, token)
			     __field(unsigned int, size)),
	    TP_fast_assign(__entry->bus = bus;
			   __entry->token = token;
			   __entry->size = size;),
	    TP_printk("necmon%u %s size=%u", __entry->bus,
		      __print_symbolic(__entry->token,
				       { NECMON_TOKEN_NOISE, "noise" },
				       { NECMON_TOKEN_BAD_CHECK, "bad_check" },
				       { NECMON_TOKEN_BAD_LENGTH, "bad_length" }),
		      __entry->size));

DECLARE_EVENT_CLASS(necmon_request,
		    TP_PROTO(unsigned int bus, const struct necmon_request *req, int err),
		    TP_ARGS(bus, req, err),
		    TP_STRUCT__entry(__field(u64, seq)
				     __field(unsigned int, bus)
				     __field(int, err)
				     __field(u8, class)
				     __field(u8, dest)
				     __field(u8, type)
				     __dynamic_array(char, body, NECMON_TRACED_LEN(&req->msg) + 1)),
		    TP_fast_assign(__entry->seq = req->seq;
				   __entry->bus = bus;
				   __entry->err = err;
				   __entry->class = req->prio;
				   __entry->dest = req->msg.dest;
				   __entry->type = req->msg.type;
				   necmon_trace_body(__get_dynamic_array(body), &req->msg);),
		    TP_printk("necmon%u seq=%llu %s dest=%02x type=%c body=%s err=%d",
			      __entry->bus, __entry->seq,
			      __print_symbolic(__entry->class,
					       { NECMON_PRIO_WRITE, "write" },
					       { NECMON_PRIO_READ, "read" },
					       { NECMON_PRIO_SCAN, "scan" },
					       { NECMON_PRIO_POLL, "poll" },
					       { NECMON_PRIO_REFRESH, "refresh" }),
			      __entry->dest, __entry->type, __get_str(body), __entry->err));

DEFINE_EVENT(necmon_request, necmon_request_queued,
	     TP_PROTO(unsigned int bus, const struct necmon_request *req, int err),
	     TP_ARGS(bus, req, err));

DEFINE_EVENT(necmon_request, necmon_request_done,
	     TP_PROTO(unsigned int bus, const struct necmon_request *req, int err),
	     TP_ARGS(bus, req, err));
/* clang-format on */

#endif

#undef TRACE_INCLUDE_PATH
#define TRACE_INCLUDE_PATH .
#define TRACE_INCLUDE_FILE trace
#include <trace/define_trace.h>
