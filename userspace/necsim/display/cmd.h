/* SPDX-License-Identifier: GPL-2.0 */
/* Commands: the requests of type A. */
#ifndef NECSIM_DISPLAY_CMD_H
#define NECSIM_DISPLAY_CMD_H

#include "display/request.h"

/**
 * struct exchange - a command being answered
 * @display: who answers
 * @request: the command
 * @args: the bytes that follow its code as hex pairs
 * @reply: the reply, which already holds the head that the table gives it
 */
struct exchange {
	struct display *display;
	const struct necmon_msg *request;
	u8 args[32];
	struct necmon_msg *reply;
};

/**
 * cmd_handle() - act on a command
 * @display: the display
 * @request: the command
 * @reply: an empty message, which is given its body
 *
 * Return: what came of it.
 */
enum response cmd_handle(struct display *display, const struct necmon_msg *request,
			 struct necmon_msg *reply);

/**
 * put_pairs() - add bytes to a reply as hex pairs
 * @exchange: the exchange
 * @bytes: the bytes
 * @count: how many; the reply has room for them
 */
void put_pairs(struct exchange *exchange, const u8 *bytes, size_t count);

/**
 * put_byte() - add one byte to a reply as a hex pair
 * @exchange: the exchange
 * @byte: the byte
 */
void put_byte(struct exchange *exchange, unsigned int byte);

#endif
