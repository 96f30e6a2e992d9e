// SPDX-License-Identifier: GPL-2.0
#include "codec/wire.h"

#define READS(len)	     .reads = true, .args = (len), .repeatable = true
#define REPEATABLE	     .repeatable = true
#define SLOW		     .slow = true
#define SECRET		     .secret = true
#define REPLY(start, digits) .reply = (start), .reply_digits = (digits)
#define INDEX(digits)	     .index_digits = (digits)
#define STATUS_INDEX(digits) .index_digits = (digits), .index_after_status = true

#define ROW(name, start, ...) [NECMON_WIRE_##name] = { .code = (start), __VA_ARGS__ },

const struct necmon_wire_cmd necmon_wire_cmds[NECMON_WIRE_COUNT] = {
	ROW(NONE, "") NECMON_WIRE_COMMANDS(ROW)
};
