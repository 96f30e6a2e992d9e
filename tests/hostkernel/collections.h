/* SPDX-License-Identifier: GPL-2.0 */
/* Lists, bitmaps and fifos. Part of kernel.h. */
#ifndef HOSTKERNEL_COLLECTIONS_H
#define HOSTKERNEL_COLLECTIONS_H

struct list_head {
	struct list_head *next, *prev;
};

#define LIST_HEAD(name) struct list_head name = { &(name), &(name) }

static inline void INIT_LIST_HEAD(struct list_head *head)
{
	*head = (struct list_head){ head, head };
}

static inline bool list_empty(const struct list_head *head)
{
	return head->next == head;
}

static inline void list_add(struct list_head *node, struct list_head *after)
{
	*node = (struct list_head){ after->next, after };
	after->next->prev = node;
	after->next = node;
}

static inline void list_add_tail(struct list_head *node, struct list_head *head)
{
	list_add(node, head->prev);
}

/* As in the kernel, a node that is deleted twice crashes. */
static inline void list_del(struct list_head *node)
{
	node->next->prev = node->prev;
	node->prev->next = node->next;
	*node = (struct list_head){};
}

#define list_first_entry_or_null(head, type, at) \
	(list_empty(head) ? NULL : container_of((head)->next, type, at))
#define LIST_STEP(node, way, item, at) container_of((node)->way, typeof(*(item)), at)
#define LIST_WALK(item, from, way, head, at)                             \
	for (item = LIST_STEP(from, way, item, at); &item->at != (head); \
	     item = LIST_STEP(&item->at, way, item, at))
#define list_for_each_entry(item, head, at)	     LIST_WALK(item, head, next, head, at)
#define list_for_each_entry_reverse(item, head, at)  LIST_WALK(item, head, prev, head, at)
#define list_for_each_entry_continue(item, head, at) LIST_WALK(item, &item->at, next, head, at)
#define list_for_each_entry_safe(item, later, head, at) \
	for (item = LIST_STEP(head, next, item, at);    \
	     later = LIST_STEP(&item->at, next, item, at), &item->at != (head); item = later)

#define BIT(n)			   (1UL << (n))
#define GENMASK(high, low)	   ((BIT(high) - BIT(low)) | BIT(high))
#define BITS_PER_TYPE(type)	   (sizeof(type) * CHAR_BIT)
#define BITS_PER_LONG		   BITS_PER_TYPE(long)
#define BITS_TO_LONGS(bits)	   DIV_ROUND_UP(bits, BITS_PER_LONG)
#define DECLARE_BITMAP(name, bits) unsigned long name[BITS_TO_LONGS(bits)]
#define __ffs(word)		   __builtin_ctzl(word)

static inline bool test_bit(unsigned int bit, const unsigned long *map)
{
	return map[bit / BITS_PER_LONG] & BIT(bit % BITS_PER_LONG);
}

static inline void assign_bit(unsigned int bit, unsigned long *map, bool value)
{
	map[bit / BITS_PER_LONG] &= ~BIT(bit % BITS_PER_LONG);
	map[bit / BITS_PER_LONG] |= value ? BIT(bit % BITS_PER_LONG) : 0;
}

#define set_bit(bit, map)   assign_bit(bit, map, true)
#define clear_bit(bit, map) assign_bit(bit, map, false)
#define __assign_bit	    assign_bit
#define __set_bit	    set_bit
#define __clear_bit	    clear_bit

unsigned int find_next_bit(const unsigned long *map, unsigned int bits, unsigned int from);
#define find_first_bit(map, bits) find_next_bit(map, bits, 0)
#define for_each_set_bit(bit, map, bits) \
	for (bit = 0; (bit = find_next_bit(map, bits, bit)) < (bits); bit++)

#define bitmap_zero(map, bits)	    memset(map, 0, BITS_TO_LONGS(bits) * sizeof(long))
#define bitmap_copy(to, from, bits) memcpy(to, from, BITS_TO_LONGS(bits) * sizeof(long))
#define bitmap_empty(map, bits)	    (find_first_bit(map, bits) == (bits))
unsigned int bitmap_weight(const unsigned long *map, unsigned int bits);
void bitmap_complement(unsigned long *to, const unsigned long *from, unsigned int bits);
bool bitmap_intersects(const unsigned long *a, const unsigned long *b, unsigned int bits);

/* Only numbers and ranges. The guest tests try the kernel's own parser. */
int bitmap_parselist(const char *text, unsigned long *map, unsigned int bits);

#define DECLARE_KFIFO(name, type, size) \
	struct {                        \
		unsigned int in, out;   \
		type items[size];       \
	} name
#define INIT_KFIFO(fifo)    ((fifo).in = (fifo).out = 0)
#define KFIFO_AT(fifo, end) ((fifo)->items[(fifo)->end++ % ARRAY_SIZE((fifo)->items)])
#define kfifo_is_full(fifo) ((fifo)->in - (fifo)->out == ARRAY_SIZE((fifo)->items))
#define kfifo_skip(fifo)    ((fifo)->out++)

/* One item at a time. */
#define kfifo_in(fifo, item, one)  (!kfifo_is_full(fifo) && (KFIFO_AT(fifo, in) = *(item), 1))
#define kfifo_out(fifo, item, one) ((fifo)->in != (fifo)->out && (*(item) = KFIFO_AT(fifo, out), 1))

#endif
