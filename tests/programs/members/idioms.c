// expect: clean
// needs: member-to-struct gcc O0
// needs: member-in-optimised-code gcc O0
// levels: O0
// flags: --sub-objects=yes
#include "test.h"

#define OWNER(pointer, member) ((struct item *)((char *)(pointer)-offsetof(struct item, member)))
#define NEXT(one) ((struct item *)((char *)(one) + (one)->size))

struct link {
   struct link *next;
   long weight;
};

struct item {
   char tag[4];
   int size;
   char name[8];
   int first[4], second[4];
   struct link links[2];
   union {
      char bytes[4];
      long words[2];
   } either;
   char note[8];
   long last;
};

struct header {
   int length;
   char data[1];
};

struct message {
   long id;
   struct header header;
};

struct padded {
   struct header header;
   char room[32];
   long end;
};

static struct item global;

static long sum_back_from(const int *end, int count) {
   long sum = 0;
   for (int i = 1; i <= count; i++)
      sum += end[-i];
   while (count--)
      sum += *--end;
   return sum;
}

static void find_owner(char *name, struct link *link, long offset, int one) {
   use(OWNER(name, name)->last + OWNER(name, name)->size + OWNER(name, name)->second[one]);
   use(OWNER(link, links)->last + OWNER(link, links)->note[one]);
   memset(OWNER(name, name)->note, 0, opaque(8));
   struct item *owner = (struct item *)(name - offset);
   use(owner->last);
   name -= offset;
   use(name[opaque(sizeof *owner - 1)]);
}

#ifndef __clang__
__attribute__((optimize("O2")))
#endif
NOINLINE static long
last_of(char *name) {
   return OWNER(name, name)->last;
}

#ifndef __clang__
__attribute__((optimize("O2")))
#endif
NOINLINE static void
free_owner(char *name) {
   free(OWNER(name, name));
}

static void walk_bytes(struct item *item) {
   struct item local = *item;
   for (size_t i = 0; i < sizeof *item; i++)
      use(((char *)item)[i] + ((char *)&local)[i] + ((char *)&global)[i] + *((char *)item + i));
   for (size_t i = 0; i < sizeof *item / sizeof(long); i++)
      use(((long *)item)[i]);
   memcpy(&global, item, opaque(sizeof *item));
   memset(&local, 0, opaque(sizeof local));
   long distance = item->name - (char *)item;
   use(((char *)&local + distance)[opaque(8)]);
   char *base = item->name - distance;
   use(base[opaque(40)]);
}

static void use_neighbours(struct item *item, long one, long minus_one) {
   struct item local = *item;
   use(sum_back_from(item->first + 4, 4) + sum_back_from(&local.first[4], 4));
   use(sum_back_from(global.first + 4, 4));
   use(*(item->second + one - 1) + *(local.second + one - 1) + *(global.second + one - 1));
   use(item->second[one - 1] + local.second[one - 1] + global.second[one - 1]);
   use(*(item->first + 4 - one) + *(local.first + 4 - one) + *(global.first + 4 - one));
   use(item->first[minus_one + 4] + local.first[minus_one + 4] + global.first[minus_one + 4]);
   use(sum_back_from(one ? item->second + 4 : item->first + 4, 4));
   for (long i = 0; i < 8; i++)
      use(i < 4 ? item->first[i] : item->second[i - 4]);
   memset(item->either.bytes, 0, opaque(sizeof item->either));
   item->links[one] = local.links[one - 1];
}

static void step_back_over_short_array(int three) {
   struct {
      int id, single[1], rest[4];
      char bytes[8];
      long words[4], last;
   } local = {0};
   use(*(local.rest + three - 1) + *(local.words + three - 1));
}

static void count_from_the_end(unsigned char one, unsigned char three) {
   struct row {
      long head;
      char code[3], text[13];
      long tail[14];
   };
   static struct table {
      struct row rows[2];
      long id, totals[8], last;
   } table;
   struct table *pointer = &table;
   struct row copy = *(pointer->rows + 2 - one);
   use((pointer->rows + 2 - one)->tail[three] + *((pointer->rows + 2 - one)->tail + 7 - three));
   use(copy.head + *((table.rows + 2 - 1)->text + (three - 1)));
}

static void use_trailing_arrays(void) {
   struct message *message = malloc(sizeof *message + 32);
   struct header *header = &message->header;
   struct padded padded;
   for (int i = 0; i < opaque(32); i++)
      message->header.data[i] = header->data[i] = padded.header.data[i] = 1;
   memset(message->header.data, 0, opaque(32));
   free(message);
}

int main(void) {
   struct item *items = calloc(2, sizeof *items);
   items->size = sizeof *items;
   find_owner(items->name, items->links, offsetof(struct item, name), 1);
   use(last_of(items->name));
   walk_bytes(items);
   use_neighbours(items, 1, -1);
   step_back_over_short_array(3);
   count_from_the_end(1, 3);
   use_trailing_arrays();
   memset(NEXT(items)->name, 0, opaque(8));
   memset(NEXT(items)->note, 0, opaque(8));
   use(NEXT(items)->name[0] + *NEXT(items)->note);
   use(NEXT(items)->name[opaque(1)] + NEXT(items)->note[opaque(1)]);
   free_owner(items->name);
}
