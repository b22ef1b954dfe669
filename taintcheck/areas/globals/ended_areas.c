/* Remembers the areas of an unloaded library's globals by address, and revives them with new marks
   when it is loaded again. */
#include "areas/globals/ended_areas.h"

#include "areas/globals/literals.h"

#include "pub_tool_hashtable.h"
#include "pub_tool_mallocfree.h"

typedef struct Ended {
   struct Ended *next; /* these two are the hash table's */
   UWord start;
   const Object *object;
   SymbolArea *area;
} Ended;

static VgHashTable *ended;

/* 0 for the same object, as the hash table wants it. */
static Word compare_objects(const void *one, const void *other) {
   return ((const Ended *)one)->object != ((const Ended *)other)->object;
}

void keep_ended_area(SymbolArea *area) {
   if (!area->symbol || info_of(area->mark)->generation >= ENTRY_LIVES)
      return;
   if (!ended)
      ended = VG_(HT_construct)("taintcheck.ended_areas");
   Ended *node = VG_(malloc)("taintcheck.ended_areas", sizeof *node);
   *node = (Ended){NULL, area->symbol->start, area->object, area};
   VG_(HT_add_node)(ended, node);
}

SymbolArea *renew_ended_area(SymbolArea **list, Object *object, const Symbol *symbol) {
   Ended wanted = {.start = symbol->start, .object = object};
   Ended *node = ended ? VG_(HT_gen_remove)(ended, &wanted, compare_objects) : NULL;
   if (!node)
      return NULL;
   SymbolArea *area = node->area;
   VG_(free)(node);
   Mark mark = mark_begin(&(MarkPool){entry_of(area->mark)}, AREA_GLOBAL, symbol->start,
                          symbol->size, info_of(area->mark)->detail);
   *area = (SymbolArea){.next = *list, .mark = mark, .object = object, .symbol = symbol};
   return *list = area;
}

const Symbol *literal_symbol_at(Object *object, Addr addr) {
   Ended wanted = {.start = addr, .object = object};
   const Ended *node = ended ? VG_(HT_gen_lookup)(ended, &wanted, compare_objects) : NULL;
   return node && node->area->symbol->is_literal ? node->area->symbol : make_literal(addr);
}
