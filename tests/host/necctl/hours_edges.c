// SPDX-License-Identifier: GPL-2.0
/* For test_profiles.py: prints the minutes of a week at which the given power_hours switch. */
#include "profile/hours.h"

int main(int argc, char **argv)
{
	static const char *const days[] = { "sun", "mon", "tue", "wed", "thu", "fri", "sat" };
	struct hours hours;
	const char *why;
	int was_on = -1;

	if (argc != 2 || hours_parse(argv[1], &hours, &why))
		return 1;
	for (int at = 0; at < 7 * 24 * 60; at++) {
		struct tm now = { .tm_wday = at / 60 / 24,
				  .tm_hour = at / 60 % 24,
				  .tm_min = at % 60 };
		int is_on = hours_contain(&hours, &now);

		if (is_on != was_on)
			printf("%s %02d:%02d %s\n", days[now.tm_wday], now.tm_hour, now.tm_min,
			       is_on ? "on" : "off");
		was_on = is_on;
	}
	return 0;
}
