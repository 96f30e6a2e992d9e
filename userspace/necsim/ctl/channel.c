// SPDX-License-Identifier: GPL-2.0
#include <stdlib.h>
#include <sys/socket.h>
#include <unistd.h>

#include "base/loop.h"
#include "base/socket.h"
#include "ctl/channel.h"
#include "ctl/command.h"
#include "line/log.h"
#include "line/tx.h"

#define LINE_SIZE 16384

struct client {
	int in;
	int out;
	bool overlong; /* the current line has overflowed @line */
	size_t len;
	char line[LINE_SIZE];
};

/* Indexed by the slot in the event loop. Standard input is a client too. */
static struct client *clients[LOOP_LISTENER];
static const char *socket_path;
static int listener;
static bool eof_quits;

/* Return: false if the result could not be written to the client. */
static bool run_line(struct client *client)
{
	static struct output output;
	bool done = false;

	while (client->len && isspace((u8)client->line[client->len - 1]))
		client->len--;
	client->line[client->len] = '\0';
	if (client->overlong) {
		output.len = 0;
		output_add(&output, "the line is longer than %d characters", LINE_SIZE - 1);
	} else if (client->len && client->line[0] != '#') {
		/* Replies that are due go out before the command can change anything. */
		tx_send_due();
		done = command_run(&output, client->line);
	} else {
		return true;
	}
	/* Once a client has the result, it may expect the port and the log to be up to date. */
	tx_send_due();
	log_flush();
	return dprintf(client->out, "%s%s%s\n", done ? "ok" : "error", output.len ? " " : "",
		       output.text) > 0;
}

static bool add_char(struct client *client, char c)
{
	bool alive;

	if (c != '\n') {
		if (client->len + 1 < LINE_SIZE)
			client->line[client->len++] = c;
		else
			client->overlong = true;
		return true;
	}
	alive = run_line(client);
	client->len = 0;
	client->overlong = false;
	return alive;
}

static void on_input(int slot)
{
	struct client *client = clients[slot];
	char input[1024];
	ssize_t count = read(client->in, input, sizeof(input));
	bool alive = count > 0 || (count < 0 && errno == EAGAIN);

	for (ssize_t i = 0; alive && i < count; i++)
		alive = add_char(client, input[i]);
	if (alive)
		return;

	if (!count)
		run_line(client);
	if (slot != LOOP_STDIN)
		close(client->in);
	else if (eof_quits)
		loop_stop();
	loop_watch(slot, -1, NULL);
	free(client);
	clients[slot] = NULL;
}

static bool add_client(int slot, int in, int out)
{
	clients[slot] = calloc(1, sizeof(*clients[slot]));
	if (!clients[slot])
		return false;
	clients[slot]->in = in;
	clients[slot]->out = out;
	loop_watch(slot, in, on_input);
	return true;
}

/* A client's socket does not block, so one that never reads is dropped and cannot stall the bus. */
static void on_connection(int slot)
{
	int fd = accept4(listener, NULL, NULL, SOCK_NONBLOCK | SOCK_CLOEXEC);

	if (fd < 0)
		return;
	for (slot = LOOP_FIRST_CLIENT; slot < LOOP_LISTENER; slot++) {
		if (!clients[slot] && add_client(slot, fd, fd))
			return;
	}
	dprintf(fd, "error too many control connections\n");
	close(fd);
}

static void remove_socket(void)
{
	unlink(socket_path);
}

void channel_open(const char *path, bool quit_on_eof)
{
	eof_quits = quit_on_eof;
	add_client(LOOP_STDIN, STDIN_FILENO, STDOUT_FILENO);
	if (!path)
		return;
	listener = socket_listen_unix(path);
	socket_path = path;
	atexit(remove_socket);
	loop_watch(LOOP_LISTENER, listener, on_connection);
}
