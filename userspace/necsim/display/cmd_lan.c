// SPDX-License-Identifier: GPL-2.0
/* The commands for a display's network interface. Most have their result before their index. */
#include "display/cmd.h"

#define INDEX_MAC  0x02
#define INDEX_PING 0x0e
#define INDEX_MAIL 0x0f
#define INDEX_IP   0x45
#define IP_VERSION 4

static enum response put_result(struct exchange *ex, bool ok, u8 index)
{
	message_put_pair(ex->reply, ok ? 0x00 : 0xff);
	message_put_pair(ex->reply, index);
	return RESPONSE_REPLY;
}

/* With no @address, the reply reports a failure. */
static enum response put_address(struct exchange *ex, u8 index, const struct blob *address)
{
	put_result(ex, address, index);
	message_put_pair(ex->reply, IP_VERSION);
	return address ? cmd_reply_blob(ex, address) : RESPONSE_REPLY;
}

static enum response ip_read(struct exchange *ex)
{
	return put_address(ex, INDEX_IP, &ex->display->ip);
}

static enum response address_read(struct exchange *ex)
{
	u8 index = ex->args[0];

	if (index == INDEX_IP && model_is(ex->display->model, G4))
		return ip_read(ex);
	return put_address(ex, index, index == INDEX_MAC ? &ex->display->mac : NULL);
}

/* The argument picks a device. The second one of an M551 has the same address here. */
static enum response device_mac_read(struct exchange *ex)
{
	if (ex->args[0] > (model_is(ex->display->model, MXX1) ? 1 : 0))
		return RESPONSE_NULL;
	message_put_pair(ex->reply, ex->args[0]);
	return cmd_reply_blob(ex, &ex->display->mac);
}

static enum response mail_read(struct exchange *ex)
{
	put_result(ex, true, INDEX_MAIL);
	message_put_pair(ex->reply, ex->display->lan_mail);
	return RESPONSE_REPLY;
}

static enum response mail_write(struct exchange *ex)
{
	bool ok = ex->args[0] <= 1;

	if (ok)
		ex->display->lan_mail = ex->args[0];
	return put_result(ex, ok, INDEX_MAIL);
}

/* Nothing is sent to the address. */
static enum response ping(struct exchange *ex)
{
	return put_result(ex, ex->args[0] == IP_VERSION && !ex->display->ping_fails, INDEX_PING);
}

const struct cmd cmd_lan_table[] = {
	{ "C220", "C320", .handle = device_mac_read, .args = 1, .only = M_SERIES,
	  .in_standby = true },
	{ "C22A", "C32A", .handle = address_read, .args = 1, .only = G3 | G4, .in_standby = true },
	{ "C22A0F", "C32A", .handle = mail_read, .only = M751 },
	{ "C22A45", "C32A", .handle = ip_read, .only = M751, .in_standby = true },
	{ "C22B0E", "C32B", .handle = ping, .args = 1 + IP_SIZE, .only = M751 },
	{ "C22B0F", "C32B", .handle = mail_write, .args = 1, .only = M751 },
	{},
};
