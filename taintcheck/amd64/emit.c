/* Replaces the telltale stores of instrument/lowering.h with machine code. The common case runs
   straight on; each call that may be needed goes after the block, and keeps all of VEX's
   registers. */
#include "amd64/emit.h"

#include "amd64/assembler.h"
#include "core/translation.h"

#include "pub_tool_libcassert.h"
#include "pub_tool_libcbase.h"

#define LONGEST_CALL 64

/* VEX keeps no value in RAX, RCX, RDX or R11 from one statement to the next, so we may use them. */

/* Calls R11 with RAX, RDX and RCX as its arguments. */
#define PUSH_AND_CALL                                                                              \
   "push %rsi\n push %rdi\n push %r8\n push %r9\n push %r10\n"                                     \
   "mov %rax, %rdi\n mov %rdx, %rsi\n mov %rcx, %rdx\n call *%r11\n"                               \
   "pop %r10\n pop %r9\n pop %r8\n pop %rdi\n pop %rsi\n"
#define EACH_VECTOR(instruction) ".irp n, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12\n" instruction "\n.endr\n"

/* clang-format off */
__asm__(".pushsection .text\n"
        "call_keeping_words:\n"
        PUSH_AND_CALL
        "ret\n"
        "call_keeping_vectors:\n"
        "sub $160, %rsp\n"
        EACH_VECTOR("movups %xmm\\n, 16 * (\\n - 3)(%rsp)")
        PUSH_AND_CALL
        EACH_VECTOR("movups 16 * (\\n - 3)(%rsp), %xmm\\n")
        "add $160, %rsp\n"
        "ret\n"
        ".popsection");
/* clang-format on */

void call_keeping_words(void);
void call_keeping_vectors(void);
static void (*const trampolines[])(void) = {call_keeping_words, call_keeping_vectors};

/* A value that is in a register, or else a constant. */
typedef struct {
   UChar reg;
   Long constant;
} Operand;

typedef struct {
   const Operation *operation;
   MemoryOperand first;
   Operand second;
   UInt jumps[2]; /* offsets in the block, of the ends of the jumps here; 0 for none */
   UInt resume_at;
} DeferredCall;

LoweredBlock lowered;
static DeferredCall deferred[MAX_OPERATIONS];
static UInt deferred_count;
static UInt bytes_emitted;
static UInt replacements_made;

static void put_call(Assembler *code, const DeferredCall *call) {
   put_with_memory(code, OP_LEA, RAX, call->first);
   if (call->second.reg == NO_REGISTER)
      put_constant(code, RDX, call->second.constant);
   else
      put_with_register(code, OP_LOAD, RDX, call->second.reg);
   put_constant(code, RCX, call->operation->constant);
   put_constant(code, R11, (Addr)call->operation->function);
   put_call_through(code, &trampolines[lowered.uses_vectors]);
}

static UInt put_jump_aside(Assembler *code, const UChar *start, Condition condition) {
   put_jump(code, condition);
   return bytes_emitted + (code->next - start);
}

static MemoryOperand at(UInt base, Int displacement) {
   return (MemoryOperand){base, NO_REGISTER, 0, displacement};
}

/* RAX gets the offset of the mark's entry, and RDX the address plus the mark. */
static void put_sum(Assembler *code, MemoryOperand address, Operand mark) {
   if (mark.reg == NO_REGISTER) {
      put_constant(code, RAX, mark.constant);
      mark.reg = RAX;
   }
   if (address.index == NO_REGISTER) {
      address.index = mark.reg;
      put_with_memory(code, OP_LEA, RDX, address);
   } else {
      put_with_memory(code, OP_LEA, RDX, address);
      put_with_register(code, OP_ADD, RDX, mark.reg);
   }
   if (mark.reg != RAX)
      put_with_register(code, OP_SIGN_EXTEND, RAX, mark.reg);
}

static void put_check(Assembler *code, DeferredCall *call) {
   const UChar *start = code->next;
   put_sum(code, call->first, call->second);
   put_byte(code, PREFIX_GS);
   put_with_memory(code, OP_COMPARE, RDX, at(RAX, 0));
   call->jumps[0] = put_jump_aside(code, start, IF_LESS);
   put_with_memory(code, OP_LEA, RDX, at(RDX, call->operation->size));
   put_byte(code, PREFIX_GS);
   put_with_memory(code, OP_COMPARE, RDX, at(RAX, 8));
   call->jumps[1] = put_jump_aside(code, start, IF_GREATER);
}

/* Replaces the store at `start`. Returns the new length. */
static Int put_operation(UChar *start, const Instruction *store) {
   Assembler code = {start};
   const Operation *operation =
      &lowered.operations[store->address.displacement - OPERATION_DISPLACEMENT];
   Operand value = {store->reg, 0};
   if (store->opcode == OP_STORE_CONSTANT)
      value = (Operand){NO_REGISTER, store->constant};
   DeferredCall call = {.operation = operation, .first = store->address, .second = value};
   call.first.displacement = operation->offset;

   if (operation->kind == OPERATION_CHECK) {
      put_check(&code, &call);
   } else {
      tl_assert(store->address.index != NO_REGISTER && store->address.scale == 0);
      call.first.index = NO_REGISTER;
      call.second = (Operand){store->address.index, 0};
      if (value.reg != NO_REGISTER) {
         put_with_register(&code, OP_TEST, value.reg, value.reg);
         call.jumps[0] = put_jump_aside(&code, start, IF_NOT_EQUAL);
      } else if (value.constant) {
         put_call(&code, &call);
      }
   }
   call.resume_at = bytes_emitted + (code.next - start);
   if (call.jumps[0])
      deferred[deferred_count++] = call;
   return (Int)(code.next - start);
}

/* Every return and indirect jump would go through one jump in the dispatcher. With the first step
   of its look-up here instead, each has a jump of its own for the processor to predict. */
static Int inline_dispatch(UChar *start, Int length, const void *dispatcher) {
   UChar tail[] = {0x49, 0xC7, 0xC3, 0, 0, 0, 0, 0x41, 0xFF, 0xE3}; /* mov $0, %r11; jmp *%r11 */
   Instruction store;
   put_int(&(Assembler){tail + 3}, (Addr)dispatcher);
   if (!decode_access(start, &store) || store.end_of_address + sizeof tail != (UInt)length ||
       VG_(memcmp)(start + store.end_of_address, tail, sizeof tail) != 0)
      return length;

   Assembler code = {start + store.end_of_address};
   Int cache = (Int)(Addr)&VG_(tt_fast);
   put_with_register(&code, OP_LOAD, RAX, store.reg);
   put_shift(&code, RAX, -FAST_CACHE_SET_BITS);
   put_with_register(&code, OP_XOR, RAX, store.reg);
   put_constant(&code, RDX, (1U << FAST_CACHE_SET_BITS) - 1);
   put_with_register(&code, OP_AND, RAX, RDX);
   put_shift(&code, RAX, FAST_CACHE_SET_SHIFT);
   put_with_memory(&code, OP_COMPARE, store.reg, at(RAX, cache));
   put_jump(&code, IF_NOT_EQUAL);
   UChar *miss = code.next;
   put_jump_through(&code, at(RAX, cache + 8));
   aim_jump(miss, code.next);
   VG_(memcpy)(code.next, tail, sizeof tail);
   return (Int)(code.next + sizeof tail - start);
}

/* Returns the new length. */
static Int replace(UChar *code, Int length) {
   Instruction instruction;
   if (length < 6 || !decode_access(code, &instruction))
      return length;
   Int displacement = instruction.address.displacement;
   if (is_in_window(displacement, OPERATION_DISPLACEMENT)) {
      replacements_made++;
      return put_operation(code, &instruction);
   }
   if (is_in_window(displacement, TABLE_DISPLACEMENT))
      put_int(&(Assembler){code + instruction.end_of_address - sizeof(Int)},
              displacement - TABLE_DISPLACEMENT);
   else if (!is_in_window(displacement, SHADOW_DISPLACEMENT))
      return length;
   replacements_made++;
   for (Int index = length; index > 0; index--)
      code[index] = code[index - 1];
   code[0] = PREFIX_GS;
   return length + 1;
}

Int on_host_instruction(UChar *code, Int length, const void *dispatcher) {
   enum { THROUGH_R11 = 0xE3 };
   if (lowered.is_on && length > 3 && code[length - 2] == OP_INDIRECT &&
       code[length - 1] == THROUGH_R11)
      length = inline_dispatch(code, length, dispatcher);
   if (lowered.replacements)
      length = replace(code, length);
   bytes_emitted += length;
   return length;
}

void begin_emitting(void) { deferred_count = bytes_emitted = replacements_made = 0; }

Bool finish_emitting(VexTranslateArgs *arguments) {
   if (*arguments->host_bytes_used + (Int)deferred_count * LONGEST_CALL >
       arguments->host_bytes_size)
      return False;
   expect_of_core(replacements_made >= lowered.replacements, "AMD64Instr");
   UChar *block = arguments->host_bytes;
   Assembler code = {block + *arguments->host_bytes_used};

   for (const DeferredCall *call = deferred; call < deferred + deferred_count; call++) {
      for (UInt jump = 0; jump < 2 && call->jumps[jump]; jump++)
         aim_jump(block + call->jumps[jump], code.next);
      put_call(&code, call);
      put_jump(&code, ALWAYS);
      aim_jump(code.next, block + call->resume_at);
   }
   *arguments->host_bytes_used = (Int)(code.next - block);
   return True;
}
