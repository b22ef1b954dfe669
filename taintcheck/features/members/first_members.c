/* Gives a pointer to a struct's first member that member's mark, as a replaced string function
   starts. */
#include "features/members/first_members.h"

#include "areas/globals/symbols.h"
#include "base/peek.h"
#include "preload/service.h"
#include "preload/string_list.h"
#include "services/services.h"

#include "pub_tool_hashtable.h"
#include "pub_tool_libcbase.h"
#include "pub_tool_mallocfree.h"

enum { OPERANDS = 2 };

typedef struct Call {
   struct Call *next;
   UWord return_address;
   const Object *object;
   const Member *members[OPERANDS];
} Call;

#define NAME_OF(name, kind, signature) #name,
static const HChar *const names[] = {STRING_FUNCTIONS(NAME_OF)};

static VgHashTable *calls;
static Service wrapped[sizeof names / sizeof *names];

void note_first_member(const Object *object, Addr return_address, UInt argument,
                       const Member *member) {
   if (!calls)
      calls = VG_(HT_construct)("taintcheck.members");
   Call *call = VG_(HT_lookup)(calls, return_address);
   if (!call) {
      call = VG_(calloc)("taintcheck.members", 1, sizeof *call);
      call->return_address = return_address;
      VG_(HT_add_node)(calls, call);
   }
   if (call->object != object)
      *call = (Call){call->next, return_address, object, {NULL, NULL}};
   call->members[argument] = member;
}

static Bool is_literal(Mark mark) {
   return mark_state(mark) == MARK_IS_LIVE && info_of(mark)->kind == AREA_GLOBAL &&
          symbol_area_of(mark)->symbol->is_literal;
}

static Bool takes_strings(const HChar *name) { return !VG_(strstr)(name, "mem") && name[0] != 'b'; }

static Bool copies_memory(const HChar *name) {
   return VG_(strstr)(name, "memcpy") || VG_(strstr)(name, "memmove");
}

/* memcpy may be meant for the whole struct, so its arguments are narrowed only if it copies a
   string literal. */
static void serve_narrowed(Registers *registers) {
   UInt number = service_number_at(registers->values.guest_RIP) - FIRST_STRING_SERVICE;
   UWord return_address = 0;
   const Call *call = calls && read_word(registers->values.guest_RSP, &return_address)
                         ? VG_(HT_lookup)(calls, return_address)
                         : NULL;
   if (call && call->object == object_at(return_address) &&
       (takes_strings(names[number]) || is_literal(argument(registers, 1).mark))) {
      for (UInt index = 0; index < OPERANDS; index++) {
         Pointer operand = argument(registers, index);
         if (!call->members[index])
            continue;
         narrow_to_member(operand.addr, operand.mark, call->members[index]);
         *register_mark(registers, argument_offset(index)) = changed_mark;
      }
   }
   Pointer first = argument(registers, 0);
   wrapped[number](registers);
   /* The program may use the result as a pointer to the struct, so it gets the struct's mark
      back. */
   if (call && registers->marks.guest_RAX == first.mark && call->members[0])
      registers->marks.guest_RAX = whole_mark(first.mark);
}

Service narrow_for_strings(UInt number, Service service) {
   UInt index = number - FIRST_STRING_SERVICE;
   if (number < FIRST_STRING_SERVICE ||
       !(takes_strings(names[index]) || copies_memory(names[index])))
      return service;
   wrapped[index] = service;
   return serve_narrowed;
}
