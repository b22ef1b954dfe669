/* Drops the checks of new and delete that identical code folding makes unreliable. Most of the C++
   library's operators are a single jump, so `delete[]`, a sized `delete` and the program's own
   `void drop(void *p) { free(p); }` can all have the same code. The linker may give them one
   address, and nothing then shows which was called. Checks on which all of them agree are kept. */
#include "services/folded_operators.h"

#include "services/operator_names.h"

#include "pub_tool_hashtable.h"
#include "pub_tool_mallocfree.h"

typedef enum {
   DOUBT_ARGUMENTS = 1, /* whether it is given a size, or an alignment */
   DOUBT_ARRAY = 2,     /* whether it is for arrays */
   DOUBT_OPERATOR = 4,  /* whether it is an operator at all */
} Doubt;

typedef struct FoldedDelete {
   struct FoldedDelete *next;
   UWord address;
   UInt doubts;
} FoldedDelete;

static VgHashTable *folded_deletes;
/* Set if `new` and `new[]` are merged. A block does not record which function made it, so this
   affects every block. */
static Bool may_confuse_new_with_new_array;

/* `other` is NULL for a function that is no operator. */
static UInt doubts_between(const Operator *form, const Operator *other) {
   if (!other)
      return DOUBT_ARGUMENTS | DOUBT_ARRAY | DOUBT_OPERATOR;
   Bool has_same_arguments =
      form->has_size == other->has_size && form->has_alignment == other->has_alignment;
   return (has_same_arguments ? 0 : DOUBT_ARGUMENTS) |
          (form->is_array == other->is_array ? 0 : DOUBT_ARRAY);
}

static void note_folded_delete(Addr address, UInt doubts) {
   if (!folded_deletes)
      folded_deletes = VG_(HT_construct)("taintcheck.folded");
   FoldedDelete *record = VG_(HT_lookup)(folded_deletes, address);
   if (!record) {
      record = VG_(calloc)("taintcheck.folded", 1, sizeof *record);
      record->address = address;
      VG_(HT_add_node)(folded_deletes, record);
   }
   record->doubts |= doubts;
}

void find_folded_operators(Object *object, const SymbolTable *table) {
   for (const Elf64_Sym *symbol = table->symbols; symbol < table->symbols + table->count;
        symbol++) {
      const Operator *form =
         is_defined_function(symbol) ? operator_named(symbol_table_name(table, symbol)) : NULL;
      UInt doubts = 0;
      for (const Elf64_Sym *twin = NULL; form && (twin = next_twin(table, symbol, twin));)
         doubts |= doubts_between(form, operator_named(symbol_table_name(table, twin)));
      if (doubts && form->is_new)
         may_confuse_new_with_new_array |= (doubts & DOUBT_ARRAY) != 0;
      else if (doubts)
         note_folded_delete(object->bias + symbol->st_value, doubts);
   }
}

static UInt doubts_about(Addr function) {
   const FoldedDelete *record =
      UNLIKELY(folded_deletes != NULL) ? VG_(HT_lookup)(folded_deletes, function) : NULL;
   return record ? record->doubts : 0;
}

Bool folding_explains_mismatch(Addr function, Maker maker, Maker expected) {
   if (maker == MADE_BY_MALLOC || expected == MADE_BY_MALLOC)
      return (doubts_about(function) & DOUBT_OPERATOR) != 0;
   return may_confuse_new_with_new_array || (doubts_about(function) & DOUBT_ARRAY);
}

Bool has_doubtful_arguments(Addr function) {
   return (doubts_about(function) & DOUBT_ARGUMENTS) != 0;
}
