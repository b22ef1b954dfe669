/* The allowances, in the order in which they are asked. check/allowance.h explains the columns.
   Each has a row in docs/allowances.md, and a test that names it in a `// needs:` line. */
#include "allowances.h"

#include "check/allowance.h"
#include "check/allowances/copied_stacks.h"
#include "check/allowances/equal_pointers.h"
#include "check/allowances/frame_edges.h"
#include "check/allowances/literals.h"
#include "check/allowances/mappings.h"
#include "check/allowances/moved_pointers.h"
#include "check/allowances/scans.h"
#include "check/allowances/shared_bases.h"
#include "check/allowances/tables.h"
#include "check/allowances/temporaries.h"
#include "check/allowances/vacant_slots.h"
#include "check/allowances/wide_reads.h"
#include "features/containers/other_owners.h"
#include "features/containers/rules.h"
#include "features/members/members.h"
#include "features/pools/rules.h"
#include "features/pools/strays.h"
#include "kernel/syscalls.h"
#include "marks/table.h"

#include "pub_tool_basics.h"

#define VARIABLES (LIVE(AREA_LOCAL) | LIVE(AREA_GLOBAL))

/* clang-format off */
static const Allowance table[] = {
   {"load-across-guess", "an aligned load covers the end of one variable and the start of the next",
    BEFORE_BINDING, PASSES, is_load_across_guess, NULL},

   {"member-to-struct", "a pointer to a member steps back to its struct, or on to a like array",
    LIVE(AREA_MEMBER), TRIED_AGAIN, leads_back_to_struct, judge_by_whole},
   {"member-in-optimised-code", "an optimiser folds container_of into the access",
    LIVE(AREA_MEMBER), TRIED_AGAIN, is_in_optimised_code, judge_by_whole},

   {"container-changed", "a container has grown or moved since its size was read",
    LIVE(AREA_ELEMENTS), TRIED_AGAIN, has_container_changed, take_proposal},
   {"beyond-buffer", "a distance leads from a container's buffer to another part of its block",
    LIVE(AREA_ELEMENTS), TRIED_AGAIN, is_beyond_buffer, widen_to_whole},
   {"container-method", "a container's own method works beyond its size",
    LIVE(AREA_ELEMENTS), TRIED_AGAIN, is_in_own_method, widen_to_whole},
   {"optimised-container", "optimised C++ has the pointer, and may be changing the container",
    LIVE(AREA_ELEMENTS), TRIED_AGAIN, is_in_optimised_cxx, widen_to_whole},
   {"stream-buffer", "a std::stringbuf uses all the capacity of its string",
    LIVE(AREA_ELEMENTS), TRIED_AGAIN, is_in_stream_buffer, widen_to_whole},
   {"other-owner", "a container has been moved from, and its old object left as it was",
    LIVE(AREA_ELEMENTS), TRIED_AGAIN, has_other_owner, widen_to_whole},
   {"beside-array", "a pointer into a std::array or a view is meant for more than that",
    LIVE(AREA_ELEMENTS), TRIED_AGAIN, is_beside_array, widen_to_whole},

   {"mapping-with-holes", "a pointer reaches what is left of its mapping beyond a hole",
    LIVE(AREA_MAPPING), TRIED_AGAIN, is_beyond_hole, move_window_to_own},
   {"joined-mapping", "the program has placed a mapping itself, or found it beside another",
    LIVE(AREA_MAPPING) | DEAD(AREA_MAPPING), TRIED_AGAIN, is_in_open_mapping, move_window_to_open},

   {"slot-in-use", "optimised code has come back to a slot, or put something else in it",
    DEAD(AREA_LOCAL), TRIED_AGAIN, may_be_in_scope, refill_vacant_slot},

   {"longer-literal", "a string literal has zeros inside, or a pointer into it goes back",
    LIVE(AREA_GLOBAL), TRIED_AGAIN, is_in_longer_literal, widen_literal},
   {"relative-table", "a table of 32-bit distances is added to its own address",
    LIVE(AREA_GLOBAL), AS_UNMARKED, is_led_by_relative_table, unmark_table},
   {"section-probe", "a test runner reads the entry beyond its section, to find the end",
    LIVE(AREA_GLOBAL), AS_UNMARKED, is_probe_beyond_section, NULL},

   {"deeper-frame", "a frame with no debug information reaches lower than was known",
    LIVE(AREA_LOCAL), TRIED_AGAIN, is_deeper_in_frame, deepen_frame},
   {"longer-temporary", "an unnamed temporary lies in a variable's place, and is longer",
    LIVE(AREA_LOCAL), TRIED_AGAIN, is_in_longer_temporary, widen_to_temporary},
   {"rounded-alloca", "the program itself has rounded the size of an alloca block up to 16",
    LIVE(AREA_LOCAL), AS_UNMARKED, is_in_own_rounding, NULL},
   {"popped-register", "hand-written code keeps data where it has popped a register from",
    LIVE(AREA_LOCAL), AS_UNMARKED, is_in_popped_slot, NULL},

   {"stack-copy", "a continuation saves or restores a stretch of the stack",
    LIVE(AREA_LOCAL) | DEAD(AREA_LOCAL), AS_UNMARKED, is_copy_of_stack, note_copy_of_stack},
   {"restored-frame", "a frame that had ended is back, from a copy of the stack",
    DEAD(AREA_LOCAL), AS_UNMARKED, is_in_restored_frame, NULL},

   {"shared-base", "an optimiser indexes one local array from the address of another",
    LIVE(AREA_LOCAL), AS_UNMARKED, is_from_shared_base, note_shared_base},
   {"constant-step", "an optimiser reaches a temporary at a constant distance from a variable",
    LIVE(AREA_LOCAL), AS_UNMARKED, is_constant_step, note_shared_base},
   {"shared-argument", "an optimiser passes the end of one local as the address of the next",
    ELSEWHERE, AS_UNMARKED, points_into_neighbour, NULL},
   {"equal-pointer", "an optimiser goes on to use a loop's end pointer for the next local",
    ELSEWHERE, AS_UNMARKED, has_left_its_variable, NULL},

   {"scan-from-scalar", "a collector reads on, word by word, from the address of a scalar",
    VARIABLES, AS_UNMARKED, is_scan_from_scalar, note_scan},
   {"scan-from-unknown", "the same, from a variable that has no debug information",
    VARIABLES, AS_UNMARKED, is_scan_from_unknown, note_scan},
   {"scan-from-context", "the same, from the registers that setjmp or getcontext saved",
    LIVE(AREA_LOCAL), AS_UNMARKED, is_scan_from_context, note_scan},
   {"scan-from-registers", "the same, from an array that was filled with the registers by hand",
    LIVE(AREA_LOCAL), AS_UNMARKED, is_scan_from_registers, note_scan},
   {"scan-from-dead-local", "the same, from a local of a function that has returned",
    DEAD(AREA_LOCAL), AS_UNMARKED, is_scan_from_dead_local, note_scan},

   {"borrowed-mark", "a difference that has lost one of its marks hands the other on",
    ANY_LIVE & ~LIVE(AREA_MEMBER) & ~LIVE(AREA_ELEMENTS), AS_UNMARKED, is_borrowed_mark, NULL},
   {"borrowed-dead-mark", "the same, where the mark's area has ended",
    ANY_DEAD, AS_UNMARKED, is_borrowed_dead_mark, NULL},
   {"moved-after-realloc", "pointers are moved to the new block by a 32-bit distance",
    DEAD(AREA_HEAP), AS_UNMARKED, was_moved_after_realloc, NULL},
   {"generated-displacement", "a JIT compiler reaches one block at a constant distance from another",
    ELSEWHERE, AS_UNMARKED, is_long_displacement, NULL},
   {"loose-size", "the core overstates the size of an ioctl's or msync's buffer",
    ELSEWHERE, AS_UNMARKED, has_loose_size, NULL},

   {"old-link", "an allocator follows a link that has the mark of a freed chunk",
    ELSEWHERE, AS_UNMARKED, is_old_link, NULL},
   {"allocator-records", "a pointer that has read an allocator's records goes on to another chunk",
    ELSEWHERE, AS_UNMARKED, has_read_records, NULL},
   {"next-header", "an allocator steps from one chunk to the header of the next",
    ELSEWHERE, AS_UNMARKED, is_step_to_neighbour, NULL},
   {"inside-allocator", "a function that makes or frees chunks touches another one",
    ELSEWHERE, AS_UNMARKED, is_allocator_running, NULL},
   {"stack-over-hole", "a stack grows into memory that was declared inaccessible",
    ELSEWHERE, TRIED_AGAIN, is_stack_over_hole, fill_holes_under_stack},

   {"partial-load", "an aligned load of a word or a vector is partly inside its area",
    AT_LAST, PASSES, is_partial_load, note_partial_load},
   {"unnamed-loader", "the string functions of a stripped dynamic linker read whole vectors",
    AT_LAST, PASSES, is_loader_reading_vectors, NULL},
};
/* clang-format on */

void allowances_register(void) { allowances_use(table, sizeof table / sizeof *table); }
