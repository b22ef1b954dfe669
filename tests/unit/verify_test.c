/* Gives the verifiers a correct block, and then the same block with one slip in it. */
#include "amd64/host_code.h"
#include "amd64/registers.h"
#include "backend/trace_ways_out.h"
#include "backend/verify.h"
#include "instrument/verify.h"

#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <string.h>

#include <cmocka.h>

static void assert_slip(Slip slip, UInt place, const char *words) {
   assert_non_null(slip.what);
   assert_non_null(strstr(slip.what, words));
   assert_int_equal(slip.place, place);
}

enum { NUMBER = FIRST_OPERATION, GOT, VECTOR, SUM, PRODUCT, LOW, SIGNS, CALL, PUT, CHECK, ABOVE };
enum { EXIT = ABOVE + 1 };

static Operation *add(OperationKind kind, UInt size, Value left, Value right, Value first) {
   Operation *operation = add_operation(kind, size);
   operation->left = left;
   operation->right = right;
   operation->first = first;
   return operation;
}

/* The operations that are named above, with the places that they have after CALL is emitted. */
static void make_operations(void) {
   begin_operations(False);
   add(DO_CONSTANT, 8, 0, 0, 0)->constant = 255;
   operations[NUMBER].width = 1;
   add(DO_GET, 8, 0, 0, 0)->displacement = REGISTER(RAX);
   add(DO_LOAD, 16, 0, 0, 0)->is_vector = True;
   add(DO_ARITHMETIC, 8, GOT, NUMBER, 0);
   add(DO_WIDE, 8, SUM, GOT, 0);
   add(DO_TAKE, 8, PRODUCT, 0, 0);
   add(DO_VECTOR, 16, 0, VECTOR, 0)->code = OP_BYTE_SIGNS;
   add(DO_CALL, 8, 0, 0, 0)->arguments[0] = SIGNS;
   add(DO_PUT, 8, 0, 0, LOW)->displacement = REGISTER(RBX);
   add(DO_CHECK, 8, 0, 0, GOT);
   add(DO_CHECK_ABOVE, 8, 0, 0, GOT)->second = CHECK;
   add(DO_EXIT, 8, 0, 0, SUM);
   find_last_uses();
   operations[GOT].home = REGISTER(RAX);
   operations[SUM].reg = RBX;
   operations[LOW].reg = R14;
   begin_verifying_places();
}

static void correct_operations_pass(void **state) {
   (void)state;
   make_operations();
   assert_null(slip_in_operations().what);
   assert_null(slip_in_places(CALL).what);
   assert_null(slip_in_places(PUT).what);
}

#define SELECTION(change, place, words)                                                            \
   (make_operations(), (change), assert_slip(slip_in_operations(), place, words))

/* Stand-ins: the one way out needs every write. */
Way *way_of(const Operation *operation) {
   static Way way = {.needed = ALL_REGISTERS};
   return operation->way_out ? &way : NULL;
}

LiveSet needed_by(Way *way) { return way->needed; }

Bool is_needed_for(LiveSet needed, Bool is_put, Int displacement) {
   return needed && (!is_put || displacement);
}

enum { SUNK = FIRST_OPERATION, BETWEEN, FAULTING, REPLACING };

static void make_sunk_write(void) {
   begin_operations(True);
   add(DO_PUT, 8, 0, 0, ZERO)->displacement = REGISTER(RBX);
   add(DO_NOTHING, 8, 0, 0, ZERO)->displacement = REGISTER(RBX);
   add(DO_LOAD, 8, 0, 0, 0)->can_fault = True;
   add(DO_PUT, 8, 0, 0, FAULTING)->displacement = REGISTER(RBX);
   operations[FAULTING].way_out = 1;
   operations[SUNK].sunk_until = operations[SUNK].needed_until = FAULTING;
}

#define SINKING(change, place, words)                                                              \
   (make_sunk_write(), (change), assert_slip(slip_in_sunk_writes(), place, words))

static void slips_of_sinking_are_caught(void **state) {
   (void)state;
   make_sunk_write();
   assert_null(slip_in_sunk_writes().what);
   SINKING(operations[FAULTING].way_out = 0, FAULTING, "no way out");
   SINKING(operations[SUNK].kind = DO_SWAP, SUNK, "no write to a fixed place");
   SINKING(operations[BETWEEN].kind = DO_GET, SUNK, "past a read");
   SINKING(operations[BETWEEN].kind = DO_PUT, SUNK, "after a later write");
   SINKING(operations[SUNK].needed_until = BETWEEN, SUNK, "not kept for a way out");
   SINKING((operations[BETWEEN] = (Operation){.kind = DO_CALL, .touches_state = True}), SUNK,
           "past a helper");
}

static void slips_of_selection_are_caught(void **state) {
   (void)state;
   SELECTION(operations[SUM].left = LOW, SUM, "before it is made");
   SELECTION(operations[GOT].kind = DO_NOTHING, SUM, "has been dropped");
   SELECTION(operations[SUM].right = NO_VALUE, SUM, "lacks an operand");
   SELECTION(operations[SUM].base = GOT, SUM, "does not take");
   SELECTION(operations[SUM].left = VECTOR, SUM, "a vector for an integer");
   SELECTION(operations[SIGNS].right = GOT, SIGNS, "a vector for an integer");
   SELECTION(operations[PUT].first = VECTOR, PUT, "a vector for an integer");
   SELECTION(operations[SIGNS].is_vector = True, SIGNS, "wrong kind of register");
   SELECTION(operations[SUM].size = 2, SUM, "a size");
   SELECTION(operations[NUMBER].constant = 256, NUMBER, "wider than it claims");
   SELECTION(operations[PUT].displacement++, PUT, "not at a register");
   SELECTION(operations[GOT].displacement = sizeof(Registers), GOT, "not at a register");
   SELECTION(operations[LOW].left = SUM, LOW, "does not follow");
   SELECTION(operations[ABOVE].first = SUM, ABOVE, "rests on no check");
   SELECTION(operations[CALL].left = GOT, CALL, "no comparison");
   SELECTION(operation_count--, ABOVE, "off the end");
   SELECTION(add(DO_FENCE, 0, 0, 0, 0), EXIT, "before its end");
}

#define ALLOCATION(change, place, words)                                                           \
   (make_operations(), (change), assert_slip(slip_in_places(place), place, words))

static void slips_of_register_allocation_are_caught(void **state) {
   (void)state;
   ALLOCATION(operations[SUM].reg = NO_REGISTER, CALL, "loses a value");
   ALLOCATION(operations[SUM].reg = R14, CALL, "two values in one register");
   ALLOCATION(operations[SUM].reg = RDX, CALL, "reserved register");
   ALLOCATION(operations[SUM].reg = RSI, CALL, "its call spoils");
   ALLOCATION((operations[CALL].kind = DO_VEX_CODE, operations[GOT].last_use = 0), CALL, "spoils");
   ALLOCATION(operations[CALL].touches_state = True, CALL, "overwrites the memory");
   ALLOCATION(operations[PUT].displacement = REGISTER(RAX), PUT, "overwrites the memory");
}

static void an_instruction_without_its_constant_is_caught(void **state) {
   (void)state;
   UChar bytes[32];
   Assembler code = {bytes};
   put_instruction(&code, OP_SHIFT, 8, GROUP_SHIFT_LEFT, direct(RCX));
   assert_slip(slip_in_code(SUM, bytes, code.next), SUM, "whole instruction");
   put_byte(&code, 3);
   assert_null(slip_in_code(SUM, bytes, code.next).what);
}

static void only_whole_wide_constants_are_found(void **state) {
   (void)state;
   static WideConstants found;
   UChar bytes[64];
   Assembler code = {bytes};
   /* These constants hold 48 B8, which is how `movabs` starts. */
   put_constant(&code, RAX, 0xB848);
   put_constant(&code, R9, 0x10000B84800);
   begin_wide_constants(&found);
   find_wide_constants(bytes, 0, code.next - bytes, &found);
   assert_true(found.is_complete);
   assert_int_equal(found.count, 1);
   assert_int_equal(found.offsets[0], code.next - bytes - 8);
   find_wide_constants(bytes, 0, code.next - bytes - 1, &found);
   assert_false(found.is_complete);
}

/* Each letter stands for a statement: the first and the second instruction, a write to a register,
   a store of a word, of another word and of a byte, and a fence. */
static IRSB *block_of(const char *letters) {
   static IRStmt *statements[128];
   if (!statements['1']) {
      IRExpr *word = IRExpr_Const(IRConst_U64(8));
      statements['1'] = IRStmt_IMark(0x1000, 1, 0);
      statements['2'] = IRStmt_IMark(0x1001, 1, 0);
      statements['r'] = IRStmt_Put(REGISTER(RAX), word);
      statements['w'] = IRStmt_Store(Iend_LE, word, word);
      statements['W'] = IRStmt_Store(Iend_LE, word, word);
      statements['b'] = IRStmt_Store(Iend_LE, word, IRExpr_Const(IRConst_U8(0)));
      statements['f'] = IRStmt_MBE(Imbe_Fence);
   }
   IRSB *block = emptyIRSB();
   while (*letters)
      addStmtToIRSB(block, statements[(UChar)*letters++]);
   return block;
}

static Slip simplified_to(const char *letters) {
   return slip_in_simplified(block_of("1rw2f"), block_of(letters));
}

static void slips_of_simplification_are_caught(void **state) {
   (void)state;
   assert_null(simplified_to("1W2f").what);
   assert_null(simplified_to("1rW2f1rW2f").what);
   assert_slip(simplified_to("1r2f"), 2, "lost");
   assert_slip(simplified_to("1rb2f"), 2, "changed");
   assert_slip(simplified_to("2rw1f"), 0, "out of order");
   assert_slip(simplified_to("1rw2f1rw2"), 4, "lost");
}

static Slip instrumented_to(const char *letters) {
   return slip_in_instrumented(block_of("1rw2"), block_of(letters));
}

static void slips_of_instrumentation_are_caught(void **state) {
   (void)state;
   assert_null(instrumented_to("1rbwW2").what);
   assert_slip(instrumented_to("1wW2"), 1, "lost");
   assert_slip(instrumented_to("1wWr2"), 2, "out of order");
   assert_slip(instrumented_to("1rw2"), 2, "the shadow does not get");
   assert_slip(instrumented_to("1rwb2"), 2, "the shadow does not get");
}

int main(void) {
   const struct CMUnitTest tests[] = {
      cmocka_unit_test(correct_operations_pass),
      cmocka_unit_test(slips_of_selection_are_caught),
      cmocka_unit_test(slips_of_sinking_are_caught),
      cmocka_unit_test(slips_of_register_allocation_are_caught),
      cmocka_unit_test(an_instruction_without_its_constant_is_caught),
      cmocka_unit_test(only_whole_wide_constants_are_found),
      cmocka_unit_test(slips_of_simplification_are_caught),
      cmocka_unit_test(slips_of_instrumentation_are_caught),
   };
   return cmocka_run_group_tests(tests, NULL, NULL);
}
