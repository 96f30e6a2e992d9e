/* SPDX-License-Identifier: GPL-2.0 */
/* What the suites share. None of it calls the code under test. */
#ifndef NECMON_TEST_SUPPORT_H
#define NECMON_TEST_SUPPORT_H

#include <kunit/test.h>

#include "codec/frame.h"

/* Turns hex pairs, with or without spaces, into @count bytes that last as long as the test. */
u8 *test_bytes(struct kunit *test, const char *hex, size_t *count);

/*
 * Makes a message that lasts as long as the test. @text is the destination, the source, the type
 * and the body, as in "A0C 0010". Spaces are left out.
 */
struct necmon_msg *test_msg(struct kunit *test, const char *text);

/* An encoder of its own, for %NECMON_FRAME_MAX bytes at @frame. Return: the size of the frame. */
size_t test_frame(const struct necmon_msg *msg, u8 *frame);

void test_expect_msg(struct kunit *test, const struct necmon_msg *msg,
		     const struct necmon_msg *expected);

/* The number in four hex digits, or %UINT_MAX. */
unsigned int test_number(const u8 *digits);

/*
 * TEST_TABLE() - define a test case that runs once for each row of @rows
 *
 * The body follows, and sees @test and the present @row. The member @label names a row in the
 * results. List the case as TEST_TABLE_CASE(@name).
 */
#define TEST_TABLE(name, rows, label)                                                  \
	static void name##_describe(typeof(&(rows)[0]) row, char *text)                \
	{                                                                              \
		snprintf(text, KUNIT_PARAM_DESC_SIZE, "%*pE", (int)strlen(row->label), \
			 row->label);                                                  \
	}                                                                              \
	KUNIT_ARRAY_PARAM(name, rows, name##_describe)                                 \
	static void name##_row(struct kunit *test, typeof(&(rows)[0]) row);            \
	static void name(struct kunit *test)                                           \
	{                                                                              \
		name##_row(test, test->param_value);                                   \
	}                                                                              \
	static void name##_row(struct kunit *test, typeof(&(rows)[0]) row)

#define TEST_TABLE_CASE(name) KUNIT_CASE_PARAM(name, name##_gen_params)

#endif
