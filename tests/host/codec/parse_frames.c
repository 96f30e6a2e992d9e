// SPDX-License-Identifier: GPL-2.0
/*
 * Run the driver's parser on each argument, a stream in hex, for test_frames.py. Prints a line for
 * each, with a word for each token. A frame is what the driver's encoder makes of it, in hex.
 */
#include "codec/frame.h"

static void print_token(struct necmon_parser *parser, enum necmon_token token, size_t size)
{
	static const char *const names[] = {
		[NECMON_TOKEN_FRAME] = "",
		[NECMON_TOKEN_NOISE] = "noise",
		[NECMON_TOKEN_BAD_CHECK] = "bad_check",
		[NECMON_TOKEN_BAD_LENGTH] = "bad_length",
	};
	u8 frame[NECMON_FRAME_MAX];

	size = token == NECMON_TOKEN_FRAME ? necmon_frame_encode(&parser->msg, frame) : 0;
	fputs(names[token], stdout);
	for (size_t i = 0; i < size; i++)
		printf("%02x", frame[i]);
	putchar(' ');
}

int main(int argc, char **argv)
{
	for (int i = 1; i < argc; i++) {
		struct necmon_parser parser = { .sink = print_token };

		for (const u8 *pair = (const u8 *)argv[i]; pair[0] && pair[1]; pair += 2)
			necmon_parser_feed(&parser, &(u8){ necmon_hex_get(pair, 2) }, 1);
		necmon_parser_flush(&parser);
		putchar('\n');
	}
	return 0;
}
