// SPDX-License-Identifier: GPL-2.0
/*
 * An i386 program that needs no C library. It asks the port on standard input for display 1's
 * backlight, and prints a byte with the count that FIONREAD gave, and then the reply.
 */

enum {
	SYS_EXIT = 1,
	SYS_READ = 3,
	SYS_WRITE = 4,
	SYS_IOCTL = 54,
	SYS_POLL = 168,
};

#define TCGETS	    0x5401
#define TCSETSF	    0x5404
#define FIONREAD    0x541b
#define TIOCGSERIAL 0x541e
#define POLLIN	    1

#define SERIAL_STRUCT_SIZE 60

static long call(long number, long a, long b, long c)
{
	asm volatile("int $0x80" : "+a"(number) : "b"(a), "c"(b), "d"(c) : "memory");
	return number;
}

static int exchange(void)
{
	static const char request[] = "\0010A0C06\0020010\003\004\r";
	struct {
		int fd;
		short events;
		short revents;
	} port = { 0, POLLIN, 0 };
	char termios[64], serial[80], reply[64];
	int waiting = 0;
	long size;

	if (call(SYS_IOCTL, 0, TCGETS, (long)termios) || call(SYS_IOCTL, 0, TCSETSF, (long)termios))
		return 1;
	serial[SERIAL_STRUCT_SIZE] = 'x';
	if (call(SYS_IOCTL, 0, TIOCGSERIAL, (long)serial) || serial[SERIAL_STRUCT_SIZE] != 'x')
		return 5;
	if (call(SYS_WRITE, 0, (long)request, sizeof(request) - 1) != sizeof(request) - 1)
		return 2;
	if (call(SYS_POLL, (long)&port, 1, -1) != 1)
		return 3;
	call(SYS_IOCTL, 0, FIONREAD, (long)&waiting);
	size = call(SYS_READ, 0, (long)reply, sizeof(reply));
	call(SYS_WRITE, 1, (long)&waiting, 1);
	return call(SYS_WRITE, 1, (long)reply, size) == size ? 0 : 4;
}

void _start(void)
{
	call(SYS_EXIT, exchange(), 0, 0);
}
