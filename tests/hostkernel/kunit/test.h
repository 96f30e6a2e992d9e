/* SPDX-License-Identifier: GPL-2.0 */
/* As much of KUnit as the suites in tests/kunit use. */
#ifndef HOSTKERNEL_KUNIT_TEST_H
#define HOSTKERNEL_KUNIT_TEST_H

#include "kernel.h"

#define KUNIT_PARAM_DESC_SIZE 128

struct kunit {
	void *priv;
	const void *param_value;

	/* private: */
	bool failed;
	sigjmp_buf abort;
	struct list_head memory;
};

struct kunit_case {
	void (*run)(struct kunit *test);
	const char *name;
	const void *(*next_param)(const void *previous, char *description);
};

struct kunit_suite {
	const char *name;
	int (*init)(struct kunit *test);
	void (*exit)(struct kunit *test);
	struct kunit_case *test_cases;
	struct list_head node;
};

/* clang-format off */
#define KUNIT_CASE(name)		 { name, #name }
#define KUNIT_CASE_PARAM(name, generate) { name, #name, generate }
/* clang-format on */

#define KUNIT_ARRAY_PARAM(name, rows, describe)                                       \
	static const void *name##_gen_params(const void *previous, char *text)        \
	{                                                                             \
		typeof(&(rows)[0]) row = previous ? (typeof(row))previous + 1 : rows; \
		if (row == rows + ARRAY_SIZE(rows))                                   \
			return NULL;                                                  \
		describe(row, text);                                                  \
		return row;                                                           \
	}

extern struct list_head kunit_suites;

#define kunit_test_suite(suite)                                    \
	static __attribute__((constructor)) void add_##suite(void) \
	{                                                          \
		list_add_tail(&(suite).node, &kunit_suites);       \
	}

void *kunit_kzalloc(struct kunit *test, size_t size, int flags);
__printf(2, 3) void kunit_info(struct kunit *test, const char *format, ...);

/* Fails the test. If that is @fatal, it does not return. */
void kunit_fail(struct kunit *test, bool fatal);

/* The space makes a format of a message that is left out. */
#define KUNIT_CHECK(test, fatal, condition, ...)                                                \
	do {                                                                                    \
		if (!(condition)) {                                                             \
			kunit_info(test, "%s:%d: expected %s", __FILE__, __LINE__, #condition); \
			kunit_info(test, " " __VA_ARGS__);                                      \
			kunit_fail(test, fatal);                                                \
		}                                                                               \
	} while (0)

#define KUNIT_COMPARE(test, fatal, left, op, right, ...)                                           \
	do {                                                                                       \
		const typeof(left) __left = (left);                                                \
		const typeof(right) __right = (right);                                             \
		if (!(__left op __right))                                                          \
			kunit_info(test, "%s is %lld, and %s is %lld", #left, (s64)__left, #right, \
				   (s64)__right);                                                  \
		KUNIT_CHECK(test, fatal, __left op __right, __VA_ARGS__);                          \
	} while (0)

#define KUNIT_FAIL(test, ...) KUNIT_CHECK(test, false, false, __VA_ARGS__)

#define KUNIT_EXPECT_TRUE(test, is, ...)     KUNIT_CHECK(test, false, is, __VA_ARGS__)
#define KUNIT_EXPECT_FALSE(test, is)	     KUNIT_EXPECT_TRUE(test, !(is))
#define KUNIT_EXPECT_NULL(test, pointer)     KUNIT_EXPECT_TRUE(test, !(pointer))
#define KUNIT_EXPECT_PTR_EQ(test, a, b)	     KUNIT_EXPECT_TRUE(test, (a) == (b))
#define KUNIT_EXPECT_STREQ(test, a, b)	     KUNIT_EXPECT_TRUE(test, !strcmp(a, b))
#define KUNIT_EXPECT_MEMEQ(test, a, b, size) KUNIT_EXPECT_TRUE(test, !memcmp(a, b, size))
#define KUNIT_EXPECT_EQ(test, a, b, ...)     KUNIT_COMPARE(test, false, a, ==, b, __VA_ARGS__)
#define KUNIT_EXPECT_NE(test, a, b)	     KUNIT_COMPARE(test, false, a, !=, b)
#define KUNIT_EXPECT_LT(test, a, b)	     KUNIT_COMPARE(test, false, a, <, b)
#define KUNIT_EXPECT_LE(test, a, b)	     KUNIT_COMPARE(test, false, a, <=, b)
#define KUNIT_EXPECT_GT(test, a, b)	     KUNIT_COMPARE(test, false, a, >, b)
#define KUNIT_EXPECT_GE(test, a, b)	     KUNIT_COMPARE(test, false, a, >=, b)
#define KUNIT_EXPECT_TRUE_MSG		     KUNIT_EXPECT_TRUE
#define KUNIT_EXPECT_EQ_MSG		     KUNIT_EXPECT_EQ

#define KUNIT_ASSERT_TRUE(test, is, ...)     KUNIT_CHECK(test, true, is, __VA_ARGS__)
#define KUNIT_ASSERT_FALSE(test, is, ...)    KUNIT_ASSERT_TRUE(test, !(is), __VA_ARGS__)
#define KUNIT_ASSERT_MEMEQ(test, a, b, size) KUNIT_ASSERT_TRUE(test, !memcmp(a, b, size))
#define KUNIT_ASSERT_EQ(test, a, b, ...)     KUNIT_COMPARE(test, true, a, ==, b, __VA_ARGS__)
#define KUNIT_ASSERT_LT(test, a, b)	     KUNIT_COMPARE(test, true, a, <, b)
#define KUNIT_ASSERT_LE(test, a, b)	     KUNIT_COMPARE(test, true, a, <=, b)
#define KUNIT_ASSERT_GT(test, a, b)	     KUNIT_COMPARE(test, true, a, >, b)
#define KUNIT_ASSERT_GE(test, a, b, ...)     KUNIT_COMPARE(test, true, a, >=, b, __VA_ARGS__)
#define KUNIT_ASSERT_NOT_NULL		     KUNIT_ASSERT_TRUE
#define KUNIT_ASSERT_NOT_NULL_MSG	     KUNIT_ASSERT_TRUE
#define KUNIT_ASSERT_TRUE_MSG		     KUNIT_ASSERT_TRUE
#define KUNIT_ASSERT_FALSE_MSG		     KUNIT_ASSERT_FALSE
#define KUNIT_ASSERT_EQ_MSG		     KUNIT_ASSERT_EQ
#define KUNIT_ASSERT_GE_MSG		     KUNIT_ASSERT_GE

#endif
