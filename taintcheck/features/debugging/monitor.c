/* The commands that follow "monitor" in gdb. */
#include "amd64/registers.h"
#include "areas/area.h"
#include "features/debugging/debugging.h"
#include "features/debugging/describe.h"
#include "features/leaks/leaks.h"
#include "features/leaks/walk.h"
#include "marks/shadow.h"
#include "report/scene.h"

#include "pub_tool_aspacemgr.h"
#include "pub_tool_gdbserver.h"
#include "pub_tool_libcbase.h"
#include "pub_tool_libcprint.h"
#include "pub_tool_machine.h"
#include "pub_tool_mallocfree.h"
#include "pub_tool_threadstate.h"
#include "pub_tool_vki.h"

#include "features/debugging/validity_commands.h"
#include "valgrind.h"

static const HChar help[] =
   "\n"
   "taintcheck monitor commands:\n"
   "  area ADDRESS           the area at an address, and its memory mark\n"
   "  pointer PLACE          the mark of the pointer that is kept there, and its area\n"
   "  holders PLACE          every place that holds a pointer with the same mark, live or dead\n"
   "  holders area ADDRESS   the same, for the mark of the area at an address\n"
   "      A PLACE is an address, or a register such as rdi with an optional thread number.\n"
   "  xb ADDRESS [LENGTH]    the bytes there, each below its validity bits: a 1 is not set\n"
   "  get_vbits ADDRESS [LENGTH]   the validity bits alone\n"
   "  make_memory noaccess|undefined|defined|Definedifaddressable ADDRESS [LENGTH]\n"
   "  check_memory addressable|defined ADDRESS [LENGTH]\n"
   "  leak_check [full*|summary] [kinds KIND,...|reachable|possibleleak*|definiteleak]\n"
   "             [heuristics NAME,...] [increased*|changed|new|any] [unlimited*|limited COUNT]\n"
   "      searches for leaks, as Memcheck does; * is the default\n"
   "  block_list RECORD|FROM..TO [unlimited*|limited COUNT] [heuristics NAME,...]\n"
   "      lists the blocks in those loss records of the last search, or only the blocks\n"
   "      that it found by those heuristics\n"
   "  who_points_at ADDRESS [LENGTH]\n"
   "      every place that points at the address, or into LENGTH bytes from it\n"
   "\n";

static const HChar *next_word(HChar **rest) { return VG_(strtok_r)(NULL, " ", rest); }

static Bool read_number(const HChar *word, const HChar *meaning, UWord *number) {
   HChar *end = NULL;
   if (word)
      *number = VG_(strncasecmp)(word, "0x", 2) ? VG_(strtoull10)(word, &end)
                                                : VG_(strtoull16)(word, &end);
   if (end && end != word && !*end)
      return True;
   VG_(gdb_printf)("Expected %s, not '%s'. See 'monitor help'.\n", meaning, word ? word : "");
   return False;
}

static Bool is_thread(UWord wanted) {
   ThreadId tid = 0;
   Addr low = 0, high = 0;
   for (VG_(thread_stack_reset_iter)(&tid); VG_(thread_stack_next)(&tid, &low, &high);)
      if (tid == wanted)
         return True;
   return False;
}

static Bool read_register(UInt number, HChar **rest, Pointer *pointer) {
   const HChar *word = next_word(rest);
   UWord tid = VG_MAX(VG_(get_running_tid)(), 1);
   if (word && !read_number(word, "a thread's number", &tid))
      return False;
   if (!is_thread(tid)) {
      VG_(gdb_printf)("There is no thread %lu.\n", tid);
      return False;
   }
   *pointer = thread_register(tid, number);
   return True;
}

static Bool read_place(const HChar *word, HChar **rest, Pointer *pointer) {
   Addr place = 0;
   for (UInt number = 0; word && number < GENERAL_REGISTERS; number++)
      if (VG_(strcasecmp)(word + (*word == '$' || *word == '%'), register_names[number]) == 0)
         return read_register(number, rest, pointer);
   if (!read_number(word, "an address or a register", &place))
      return False;
   if (place >= HEAP_END || !VG_(am_is_valid_for_client)(place, sizeof(Addr), VKI_PROT_READ)) {
      VG_(gdb_printf)("The program has no readable memory at %#lx.\n", place);
      return False;
   }
   *pointer = load_pointer(place);
   return True;
}

typedef struct {
   Mark mark;
   SizeT count;
} Holders;

static void print_if_holder(Pointer pointer, const Place *place, void *context) {
   Holders *holders = context;
   if (whole_mark(pointer.mark) != holders->mark)
      return;
   holders->count++;
   if (place->register_name) {
      const HChar *name = place->register_name;
      VG_(umsg)("Register %s of thread %u holds %#lx\n", name, place->tid, pointer.addr);
      return;
   }
   Scene scene = {.there = describe_address(place->addr)};
   VG_(umsg)("Address %#lx holds %#lx\n", place->addr, pointer.addr);
   print_whereabouts(place->addr, &scene);
}

static void list_holders(HChar **rest) {
   const HChar *word = next_word(rest);
   Pointer pointer = {0, NO_MARK};
   Bool is_area = word && VG_(strcmp)(word, "area") == 0;
   if (is_area ? !read_number(next_word(rest), "an address", &pointer.addr)
               : !read_place(word, rest, &pointer))
      return;
   if (is_area) {
      Scene scene = {0};
      survey_scene(pointer, &scene);
      pointer.mark = scene.there.mark;
   }
   pointer.mark = whole_mark(pointer.mark);
   if (mark_state(pointer.mark) == MARK_IS_NONE) {
      VG_(gdb_printf)("That %s has no mark to look for.\n", is_area ? "memory" : "pointer");
      return;
   }
   Holders holders = {pointer.mark, 0};
   walk_roots(print_if_holder, &holders);
   walk_blocks(print_if_holder, &holders);
   VG_(umsg)("Places that hold mark %s: %lu\n", name_of_mark(pointer.mark).text, holders.count);
}

static Bool run_command(HChar *line) {
   enum {
      AMBIGUOUS = -2,
      HELP = 0,
      AREA,
      POINTER,
      HOLDERS,
      LEAK_CHECK,
      BLOCK_LIST,
      WHO_POINTS_AT,
      XB,
      GET_VBITS,
      MAKE_MEMORY,
      CHECK_MEMORY
   };
   HChar *rest = NULL;
   const HChar *name = VG_(strtok_r)(line, " ", &rest);
   Pointer pointer = {0, NO_MARK};
   const HChar *names = "help area pointer holders leak_check block_list who_points_at xb "
                        "get_vbits make_memory check_memory";
   unmark_edited_registers();
   switch (VG_(keyword_id)(names, name, kwd_report_duplicated_matches)) {
   case AMBIGUOUS:
      return True;
   case HELP:
      VG_(gdb_printf)("%s", help);
      return True;
   case AREA:
      if (read_number(next_word(&rest), "an address", &pointer.addr))
         print_memory_at(pointer.addr);
      return True;
   case POINTER:
      if (read_place(next_word(&rest), &rest, &pointer))
         print_pointer(pointer);
      return True;
   case HOLDERS:
      list_holders(&rest);
      return True;
   case LEAK_CHECK:
      leaks_monitor_command(&rest);
      return True;
   case BLOCK_LIST:
      block_list_command(&rest);
      return True;
   case WHO_POINTS_AT:
      who_points_at_command(&rest);
      return True;
   case XB:
      xb_command(&rest);
      return True;
   case GET_VBITS:
      get_vbits_command(&rest);
      return True;
   case MAKE_MEMORY:
      make_memory_command(&rest);
      return True;
   case CHECK_MEMORY:
      check_memory_command(&rest);
      return True;
   default:
      return False;
   }
}

Bool monitor_handle_request(ThreadId tid, UWord *args, UWord *result) {
   (void)tid;
   if (args[0] != VG_USERREQ__GDB_MONITOR_COMMAND)
      return False;
   HChar *line = VG_(strdup)("taintcheck.monitor", (const HChar *)args[1]);
   *result = run_command(line);
   VG_(free)(line);
   return *result;
}
