/* Code shared by globals and thread-locals: finding the symbol that an address means, and keeping a
   record for each mark. areas/site.h explains guesses. */
#pragma once

#include "areas/site.h"
#include "report/facts.h"

typedef struct {
   const Symbol *own, *below;
   Candidates candidates;
} SymbolChoice;

/* The symbols that `constant` may mean: the one that holds it, and the one that ends there. `site`
   is NULL for a pointer in initialised data. */
SymbolChoice symbols_around(Object *object, AreaKind kind, SymbolList list, Addr constant,
                            const Site *site);

/* Goes by its type where DWARF has that, and else by its size. */
Bool is_scalar_symbol(Object *object, AreaKind kind, const Symbol *symbol);

/* The symbol that a guess means, given its first access; NULL for memory with no symbol.
   `is_padding` says that the access lies in padding, and so is an overrun of the symbol next to
   it. */
const Symbol *symbol_meant(SymbolList list, const SymbolChoice *choice, Addr first_access,
                           Bool is_padding);

/* The record behind one mark of a symbol. It is never freed, so that a report can name an area that
   has ended. */
typedef struct SymbolArea {
   struct SymbolArea *next; /* in the list of its object or thread */
   Mark mark;
   Object *object;
   const Symbol *symbol; /* NULL for a guess that turned out to be no symbol's */
   Addr base;            /* the start of the TLS block, or 0 for a global */
   Site *guessing_site;
   Addr named_at;     /* for a guess: the site's constant, without `base` */
   Bool is_optimised; /* a literal's, whose address optimised code has formed */
} SymbolArea;

/* Gives the new area its mark, and puts it first in `list`. */
SymbolArea *add_symbol_area(SymbolArea **list, AreaKind kind, SymbolArea area);
SymbolArea *symbol_area_of(Mark mark);
void end_symbol_area(const SymbolArea *area);

/* Ties a guess to its symbol. If that is NULL, the mark acts as no mark from now on. */
void bind_symbol_area(SymbolArea *area, const Symbol *symbol);

/* Fills in `facts`, whose `kind` the caller has set. */
void describe_symbol(Object *object, const Symbol *symbol, Addr base, AreaFacts *facts);
/* The same for facts that hold the mark of a global or a thread-local. */
void describe_symbol_area(AreaFacts *facts);
