// SPDX-License-Identifier: GPL-2.0
/*
 * necsim: simulates NEC MultiSync displays on a serial line.
 *
 * Calls go down only: from this folder to ctl/, line/, display/ and base/, in that order.
 *
 *   request:          line/port -> line/rx -> line/bus -> display/request -> display/cmd or param
 *   its reply:        line/bus -> line/fault -> line/tx -> line/port
 *   a notice:         line/chain -> line/tx -> line/port
 *   control command:  ctl/channel -> ctl/command -> the bus, a display or the fault rules
 *
 * One thread does it all, and sleeps until a descriptor is ready or the next reply is due.
 */
#include <signal.h>
#include <stdlib.h>
#include <sys/param.h>

#include "base/loop.h"
#include "ctl/channel.h"
#include "line/bus.h"
#include "line/chain.h"
#include "line/log.h"
#include "line/rx.h"
#include "line/tx.h"
#include "options.h"

static int64_t tick(void)
{
	int64_t timeout = rx_check_timeout(), job = chain_run_jobs(), due = tx_send_due();
	int64_t expiry = bus_run_watchdogs();

	if (due == NEVER && job == NEVER)
		port_tx_idle();
	log_flush();
	return MIN(MIN(due, timeout), MIN(job, expiry));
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
	/* If necsim runs in the background, reading the terminal must fail, not stop it. */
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
