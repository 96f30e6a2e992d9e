// SPDX-License-Identifier: GPL-2.0
/*
 * necsim: a chain of NEC MultiSync displays, for those who have none.
 *
 * A request goes port -> receive -> chain -> respond -> params or commands, and its reply goes
 * faults -> transmit -> port. A control command goes control -> verbs -> remote. One thread does
 * it all, and sleeps until a descriptor is ready or the next reply is due.
 */
#include <signal.h>
#include <stdlib.h>

#include "base/loop.h"
#include "ctl/channel.h"
#include "line/log.h"
#include "line/rx.h"
#include "line/tx.h"
#include "options.h"

static int64_t tick(void)
{
	int64_t expiry = rx_check_timeout(), due = tx_send_due();

	if (due == NEVER)
		port_tx_idle();
	log_flush();
	return due < expiry ? due : expiry;
}

static void disconnect(void)
{
	rx_flush();
	tx_discard();
}

int main(int argc, char **argv)
{
	struct options options = { .port = { .on_rx = rx_feed, .on_disconnect = disconnect } };

	signal(SIGPIPE, SIG_IGN);
	/* In the background, reading the terminal then fails instead of stopping the chain. */
	signal(SIGTTIN, SIG_IGN);

	options_parse(argc, argv, &options);
	if (options.log)
		log_open(options.log);
	port_open(&options.port);
	channel_open(options.control, options.quit_on_eof);
	loop_catch_signals();
	printf("ready %s\n", port_name());
	fflush(stdout);

	loop_run(tick);
	disconnect();
	log_flush();
	return EXIT_SUCCESS;
}
