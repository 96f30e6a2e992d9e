/* SPDX-License-Identifier: GPL-2.0 */
/* What the suites share. None of it calls the code under test. */
#ifndef NECMON_TEST_SUPPORT_H
#define NECMON_TEST_SUPPORT_H

#include <kunit/test.h>

#include "codec/frame.h"

/**
 * test_bytes() - turn hex pairs into bytes
 * @test: the running test
 * @hex: the pairs, with or without spaces between them
 * @count: set to the number of bytes
 *
 * Return: the bytes, which last as long as the test.
 */
u8 *test_bytes(struct kunit *test, const char *hex, size_t *count);

/**
 * test_msg() - make a message from its text
 * @test: the running test
 * @text: the destination, the source, the type and the body, as "A0C 0010"; spaces are left out
 *
 * Return: the message, which lasts as long as the test.
 */
struct necmon_msg *test_msg(struct kunit *test, const char *text);

/**
 * test_frame() - frame a message as the protocol lays it out
 * @msg: the message
 * @frame: room for %NECMON_FRAME_MAX bytes
 *
 * Return: the size of the frame.
 */
size_t test_frame(const struct necmon_msg *msg, u8 *frame);

/**
 * test_expect_msg() - fail the test unless two messages are the same
 * @test: the running test
 * @msg: what the code under test made
 * @expected: what it should have made
 */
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
