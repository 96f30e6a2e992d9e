// SPDX-License-Identifier: GPL-2.0
#include "codec/wire.h"

#define READS(len)	     .reads = true, .args = (len), .repeatable = true
#define REPEATABLE	     .repeatable = true
#define SLOW		     .slow = true
#define SECRET		     .secret = true
#define REPLY(start, digits) .reply = (start), .reply_digits = (digits)
#define INDEX(digits)	     .index_digits = (digits)
#define STATUS_INDEX(digits) .index_digits = (digits), .index_after_status = true
#define NOTICE		     .notice = true
#define VARIES		     .varies = true
#define IN(generations)	     .later = true, .manuals = (generations)

#define SDK  0
#define G3   NECMON_GEN_G3
#define G4   NECMON_GEN_G4
#define G5   NECMON_GEN_G5
#define MXX1 NECMON_GEN_MXX1
#define M751 NECMON_GEN_M751
#define M    NECMON_GEN_M

#define ROW(name, start, ...) [NECMON_WIRE_##name] = { .code = (start), __VA_ARGS__ },

const struct necmon_wire_cmd necmon_wire_cmds[NECMON_WIRE_COUNT] = {
	ROW(NONE, "") NECMON_WIRE_COMMANDS(ROW)
};
