// SPDX-License-Identifier: GPL-2.0
/* Runs the KUnit suites that are linked in, and reports in KTAP as the kernel does. */
#include "kunit/test.h"

LIST_HEAD(kunit_suites);

struct allocation {
	struct list_head node;
	char bytes[];
};

static void print_comment(const char *format, va_list args)
{
	char text[1024];

	kernel_vsnprintf(text, sizeof(text), format, args);
	if (*skip_spaces(text))
		printf("    # %.*s\n", (int)strcspn(text, "\n"), text);
}

void kunit_info(struct kunit *test, const char *format, ...)
{
	va_list args;

	va_start(args, format);
	print_comment(format, args);
	va_end(args);
}

void pr_warn_ratelimited(const char *format, ...)
{
}

void kernel_bug(const char *format, ...)
{
	va_list args;

	va_start(args, format);
	print_comment(format, args);
	va_end(args);
	abort();
}

void kunit_fail(struct kunit *test, bool fatal)
{
	test->failed = true;
	if (fatal)
		siglongjmp(test->abort, 1);
}

void *kunit_kzalloc(struct kunit *test, size_t size, int flags)
{
	struct allocation *allocation = kzalloc(sizeof(*allocation) + size, flags);

	if (!allocation)
		return NULL;
	list_add(&allocation->node, &test->memory);
	return allocation->bytes;
}

static void try_case(struct kunit *test, const struct kunit_suite *suite,
		     const struct kunit_case *test_case)
{
	if (sigsetjmp(test->abort, 0))
		return;
	KUNIT_ASSERT_EQ(test, suite->init ? suite->init(test) : 0, 0);
	test_case->run(test);
}

static bool run_once(const struct kunit_suite *suite, const struct kunit_case *test_case,
		     const void *param)
{
	struct kunit test = { .param_value = param };
	struct allocation *allocation, *next;
	long in_use = kmalloc_in_use;

	INIT_LIST_HEAD(&test.memory);
	try_case(&test, suite, test_case);
	if (suite->exit)
		suite->exit(&test);
	list_for_each_entry_safe(allocation, next, &test.memory, node)
		kfree(allocation);
	KUNIT_EXPECT_EQ(&test, kmalloc_in_use, in_use);
	return !test.failed;
}

static bool run_case(const struct kunit_suite *suite, const struct kunit_case *test_case)
{
	char row[KUNIT_PARAM_DESC_SIZE];
	const void *param = NULL;
	bool passed = true;

	if (!test_case->next_param)
		return run_once(suite, test_case, NULL);
	while ((param = test_case->next_param(param, row))) {
		if (!run_once(suite, test_case, param)) {
			printf("    # in the row \"%s\"\n", row);
			passed = false;
		}
	}
	return passed;
}

static bool run_suite(const struct kunit_suite *suite)
{
	unsigned int count = 0, failed = 0;

	while (suite->test_cases[count].run)
		count++;
	printf("    # Subtest: %s\n    1..%u\n", suite->name, count);
	for (unsigned int i = 0; i < count; i++) {
		bool passed = run_case(suite, &suite->test_cases[i]);

		printf("    %s %u %s\n", passed ? "ok" : "not ok", i + 1,
		       suite->test_cases[i].name);
		failed += !passed;
	}
	return !failed;
}

static void run_suites(void *status)
{
	struct kunit_suite *suite;
	unsigned int count = 0;

	list_for_each_entry(suite, &kunit_suites, node) {
		bool passed = run_suite(suite);

		printf("%s %u %s\n", passed ? "ok" : "not ok", ++count, suite->name);
		*(int *)status |= !passed;
	}
	printf("1..%u\n", count);
}

int main(void)
{
	int status = 0;

	setlinebuf(stdout);
	tasks_run(run_suites, &status);
	return status;
}
