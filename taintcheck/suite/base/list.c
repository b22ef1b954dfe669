/* Lists that grow, and maps on the C library's search trees. */
#include "suite/base/list.h"

#include "suite/base/memory.h"

#include <search.h>
#include <stdlib.h>
#include <string.h>

void list_add(List *list, const void *item) {
   if (list->count + 1 >= list->room) {
      list->room = 2 * list->room + 4;
      list->items = must(reallocarray(list->items, list->room, sizeof *list->items));
   }
   list->items[list->count++] = (void *)item;
   list->items[list->count] = NULL;
}

void list_add_all(List *list, List more) {
   FOR_EACH_ITEM(void, item, more)
      list_add(list, item);
}

void list_remove(List *list, const void *item) {
   for (size_t index = 0; index < list->count; index++) {
      if (list->items[index] == item) {
         list->items[index] = list->items[--list->count];
         list->items[list->count] = NULL;
         return;
      }
   }
}

void list_sort(List list, int (*compare)(const void *, const void *)) {
   if (list.count)
      qsort(list.items, list.count, sizeof *list.items, compare);
}

void list_clear(List *list, void (*release)(void *item)) {
   for (size_t index = 0; release && index < list->count; index++)
      release(list->items[index]);
   free(list->items);
   *list = (List){0};
}

typedef struct {
   const char *key;
   void *value;
} Entry;

static int compare_keys(const void *one, const void *other) {
   return strcmp(((const Entry *)one)->key, ((const Entry *)other)->key);
}

static Entry *find_entry(const Map *map, const char *key) {
   Entry **found = tfind(&(Entry){.key = key}, &map->root, compare_keys);
   return found ? *found : NULL;
}

void *map_get(const Map *map, const char *key) {
   const Entry *entry = find_entry(map, key);
   return entry ? entry->value : NULL;
}

void **map_place(Map *map, const char *key) {
   Entry *entry = find_entry(map, key);
   if (!entry) {
      size_t size = strlen(key) + 1;
      entry = zeroed(sizeof *entry + size);
      entry->key = memcpy(entry + 1, key, size);
      must(tsearch(entry, &map->root, compare_keys));
   }
   return &entry->value;
}

bool map_add(Map *map, const char *key) {
   void **place = map_place(map, key);
   bool is_new = !*place;
   *place = place;
   return is_new;
}

void map_clear(Map *map) {
   tdestroy(map->root, free);
   map->root = NULL;
}
