/* SPDX-License-Identifier: GPL-2.0 */
/* Explaining the body of a command or of its reply. No I/O. */
#ifndef NECCTL_EXPLAIN_COMMAND_H
#define NECCTL_EXPLAIN_COMMAND_H

#include "base/text.h"

struct text explain_command(const struct necmon_msg *msg);

bool explain_command_is_refusal(const struct necmon_msg *reply);

#endif
