/* Lists of pointers, and maps from strings to pointers. Both start out zeroed. */
#pragma once

#include <stdbool.h>
#include <stddef.h>

/* Once it has an item, `items` ends with NULL, so a list of strings can serve as an argv. */
typedef struct {
   void **items;
   size_t count, room;
} List;

/* NOLINTBEGIN(bugprone-macro-parentheses): `type` and `item` are parts of a declaration. */
#define FOR_EACH_ITEM(type, item, list)                                                            \
   for (type * item, **item##_place = (type **)(list).items;                                       \
        item##_place && (item = *item##_place); item##_place++)
/* NOLINTEND(bugprone-macro-parentheses) */

void list_add(List *list, const void *item);
void list_add_all(List *list, List more);
/* Puts the last item in its place. */
void list_remove(List *list, const void *item);
/* `compare` gets pointers to two items' places, as from qsort. */
void list_sort(List list, int (*compare)(const void *, const void *));
/* Empties the list, and calls `release` on each item unless that is NULL. */
void list_clear(List *list, void (*release)(void *item));

typedef struct {
   void *root;
} Map;

void *map_get(const Map *map, const char *key);
/* The place of the key's value, which is NULL for a new key. The key is copied. */
void **map_place(Map *map, const char *key);
/* For a map that serves as a set. False if it had the key already. */
bool map_add(Map *map, const char *key);
void map_clear(Map *map);
