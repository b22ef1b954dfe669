/* Finds the global or thread-local that an address means, and keeps the record behind each of their
   marks. */
#include "areas/globals/symbols.h"

#include "base/give_up.h"
#include "base/stats.h"
#include "core/redirection.h"

#include "pub_tool_mallocfree.h"

#define MAX_AREAS (1UL << 27)

static SymbolArea *areas;
static UInt areas_used;

static Range range_or_empty(const Symbol *symbol) {
   return symbol ? (Range){symbol->start, symbol->size} : (Range){0, 0};
}

Bool is_scalar_symbol(Object *object, AreaKind kind, const Symbol *symbol) {
   return symbol && !symbol->is_literal && is_scalar_size(symbol->size) &&
          !(kind == AREA_GLOBAL ? is_global_array : is_thread_local_array)(object, symbol->start);
}

SymbolChoice symbols_around(Object *object, AreaKind kind, SymbolList list, Addr constant,
                            const Site *site) {
   const Symbol *own = symbol_at(list, constant);
   const Symbol *below = own && own->start != constant ? NULL : symbol_at(list, constant - 1);
   Bool may_fold_bias = site && may_be_folded(site);
   return (SymbolChoice){own,
                         below,
                         {constant, range_or_empty(own), range_or_empty(below),
                          is_scalar_symbol(object, kind, own), may_fold_bias}};
}

const Symbol *symbol_meant(SymbolList list, const SymbolChoice *choice, Addr first_access,
                           Bool is_padding) {
   Binding binding = binding_for(&choice->candidates, first_access);
   /* A read just before a section may be a test runner looking for the section's start, and not an
      access to the variable there. */
   if (binding == BIND_BELOW && choice->own && choice->own->entry_size)
      return NULL;
   if (binding != BIND_ELSEWHERE)
      return binding == BIND_OWN ? choice->own : choice->below;
   const Symbol *hit = symbol_at(list, first_access);
   if (hit || !is_padding)
      return hit;
   return choice->own ? choice->own : choice->below;
}

SymbolArea *add_symbol_area(SymbolArea **list, AreaKind kind, SymbolArea area) {
   if (!areas)
      areas = reserve_table(MAX_AREAS * sizeof *areas);
   if (areas_used == MAX_AREAS)
      give_up("more than %lu globals have had marks. Run with --check-globals=no.", MAX_AREAS);
   area.next = *list;
   area.mark = mark_begin(&(MarkPool){0}, kind, area.base + area.symbol->start, area.symbol->size,
                          areas_used);
   *list = &areas[areas_used++];
   **list = area;
   stats.global_areas++;
   return *list;
}

SymbolArea *symbol_area_of(Mark mark) { return &areas[info_of(mark)->detail]; }

void end_symbol_area(const SymbolArea *area) {
   mark_set_diverted(area->mark, False);
   if (area->symbol)
      mark_end(&(MarkPool){0}, area->mark);
}

void bind_symbol_area(SymbolArea *area, const Symbol *symbol) {
   area->symbol = symbol;
   area->guessing_site = NULL;
   close_guess(area->mark,
               symbol ? (Range){area->base + symbol->start, symbol->size} : UNMARKED_RANGE,
               area - areas);
   if (!symbol)
      info_of(area->mark)->kind = AREA_NONE;
}

void describe_symbol(Object *object, const Symbol *symbol, Addr base, AreaFacts *facts) {
   Bool is_global = facts->kind == AREA_GLOBAL;
   facts->object = object->path;
   facts->ending = is_global ? "Its library has been unloaded"
                             : "Its thread has exited, or its library has been unloaded";

   facts->has_range = True;
   facts->range = (Range){base + symbol->start, symbol->size};
   if (symbol->is_literal) {
      facts->noun = "string literal";
      return;
   }
   if (symbol->extent == WHOLE_SECTION) {
      facts->noun = "section";
      facts->declaration.name = symbol->name;
      return;
   }
   if (!(is_global ? global_declaration : thread_local_declaration)(object, symbol->start,
                                                                    &facts->declaration)) {
      const HChar *name = NULL;
      VG_(demangle)(True, False, symbol->name, &name);
      facts->declaration.name = name == symbol->name ? name : VG_(strdup)("taintcheck.name", name);
   }
   facts->noun = symbol->extent == LABELLED_TABLE ? "table from variable"
                 : !is_global                     ? "thread-local variable"
                 : facts->declaration.function    ? "static variable"
                                                  : "global variable";
}

void describe_symbol_area(AreaFacts *facts) {
   const SymbolArea *area = symbol_area_of(facts->mark);
   describe_symbol(area->object, area->symbol, area->base, facts);
}
