/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Notices: the frames with which a display reports the end of auto ID or of auto tiling, unasked.
 *
 * The manuals make a notice type A, to be answered with type B, and may have swapped its addresses
 * by mistake. NEC's SDK expects type B, and answers nothing. Either form is taken, from any address.
 */
#ifndef NECMON_CODEC_NOTICE_H
#define NECMON_CODEC_NOTICE_H

#include "codec/message.h"

/* How long a notice may take. NEC's SDK waits as long. */
#define NECMON_NOTICE_MS 30000

/* Return: the command whose end @msg reports, or %NECMON_WIRE_NONE if it is no notice. */
enum necmon_wire necmon_notice_ends(const struct necmon_msg *msg);

/* Whether the reply to a command with a notice says that the command has begun. */
bool necmon_notice_is_promised(const struct necmon_msg *receipt);

/* The rest take a notice. */

bool necmon_notice_reports_failure(const struct necmon_msg *notice);

/* Return: how many displays auto ID has numbered, or 0 if @notice leaves that open. */
unsigned int necmon_notice_count(const struct necmon_msg *notice);

/* For a notice of type A. */
void necmon_notice_answer(const struct necmon_msg *notice, struct necmon_msg *answer);

#endif
