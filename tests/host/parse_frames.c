// SPDX-License-Identifier: GPL-2.0
/*
 * Run the driver's parser on standard input, for test_frames.py. Prints a line for each token;
 * behind a frame stands what the driver's encoder makes of its message, in hex.
 */
#include "codec/frame.h"

static void print_token(struct necmon_parser *parser, enum necmon_token token, size_t size)
{
	static const char *const names[] = {
		[NECMON_TOKEN_FRAME] = "frame",
		[NECMON_TOKEN_NOISE] = "noise",
		[NECMON_TOKEN_BAD_CHECK] = "bad_check",
		[NECMON_TOKEN_BAD_LENGTH] = "bad_length",
	};
	u8 frame[NECMON_FRAME_MAX];

	size = token == NECMON_TOKEN_FRAME ? necmon_frame_encode(&parser->msg, frame) : 0;
	fputs(names[token], stdout);
	for (size_t i = 0; i < size; i++)
		printf(" %02X", frame[i]);
	putchar('\n');
}

int main(void)
{
	struct necmon_parser parser = { .sink = print_token };
	u8 bytes[64];
	size_t count;

	while ((count = fread(bytes, 1, sizeof(bytes), stdin)))
		necmon_parser_feed(&parser, bytes, count);
	necmon_parser_flush(&parser);
	return 0;
}
