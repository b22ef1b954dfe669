/* Runs the machine code that emit.c makes, for every choice of registers that VEX has, and compares
   what it does with is_within_extent. This file plays VEX's part. */
#include "property.h"

#include "amd64/assembler.h"
#include "amd64/emit.h"
#include "check/access.h"
#include "core/translation.h"
#include "marks/shadow.h"
#include "marks/table.h"

#include "pub_tool_libcassert.h"
#include "pub_tool_libcbase.h"

#include <asm/prctl.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <sys/syscall.h>
#include <unistd.h>

enum { ROOM = 4096, RETURN = 0xC3 };

/* Those that VEX allocates, then a constant or no index. */
static const UChar registers[] = {3, 6, 7, 8, 9, 10, 12, 13, 14, 15, NO_REGISTER};
#define ALLOCATED (sizeof registers - 1)

typedef struct {
   ULong words[16];
   ULong vectors[16][2];
} Machine;

Machine machine;
void run_block(const UChar *code);
void spoil_words(void);
void spoil_vectors(void);

/* clang-format off */
#define EACH_WORD(move)                                                                            \
   move("rbx", 3) move("rsi", 6) move("rdi", 7) move("r8", 8) move("r9", 9) move("r10", 10)        \
   move("r12", 12) move("r13", 13) move("r14", 14) move("r15", 15)
#define LOAD(name, number) "mov machine + 8 * " #number "(%rip), %" name "\n"
#define SAVE(name, number) "mov %" name ", machine + 8 * " #number "(%rip)\n"
#define EACH_VECTOR(text) ".irp n, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12\n" text "\n.endr\n"
__asm__(".pushsection .text\n"
        "run_block:\n"
        ".irp r, rbx, rbp, r12, r13, r14, r15\n push %\\r\n .endr\n"
        "mov %rdi, %rax\n"
        EACH_WORD(LOAD)
        EACH_VECTOR("movups machine + 128 + 16 * \\n(%rip), %xmm\\n")
        "call *%rax\n"
        EACH_WORD(SAVE)
        EACH_VECTOR("movups %xmm\\n, machine + 128 + 16 * \\n(%rip)")
        ".irp r, r15, r14, r13, r12, rbp, rbx\n pop %\\r\n .endr\n"
        "ret\n"
        "spoil_vectors:\n"
        EACH_VECTOR("pxor %xmm\\n, %xmm\\n")
        "spoil_words:\n"
        ".irp r, rax, rcx, rdx, rsi, rdi, r8, r9, r10, r11\n mov $-1, %\\r\n .endr\n"
        "ret\n"
        ".popsection");
/* clang-format on */

void expect_of_core(Bool holds, const HChar *structure) {
   if (!holds)
      fail_msg("%s", structure);
}
void *VG_(memcpy)(void *to, const void *from, SizeT size) { return memcpy(to, from, size); }
Int VG_(memcmp)(const void *one, const void *other, SizeT size) { return memcmp(one, other, size); }

/* The core's cache of translations: sets of four pairs of an address and its code. */
Addr fast_cache[1 << FAST_CACHE_SET_BITS][8] __asm__("vgPlain_tt_fast");

void VG_(assert_fail)(Bool is_core, const HChar *text, const HChar *file, Int line,
                      const HChar *function, const HChar *format, ...) {
   (void)is_core, (void)function, (void)format;
   mock_assert(0, text, file, line);
   abort();
}

typedef struct {
   MemoryOperand address;
   UChar value; /* a register, or NO_REGISTER for the constant */
   Int constant;
} Store;

static Store store;
static UChar *block;
static struct {
   UInt count;
   UWord arguments[3];
   Bool is_aligned;
} calls;

/* Encodes the store, or else a return, and shows it to emit.c. */
static Int emit(UChar *code, const Store *instruction, const void *jump_indirect) {
   Assembler assembler = {code};
   if (!instruction) {
      put_byte(&assembler, RETURN);
   } else if (store.value == NO_REGISTER) {
      put_with_memory(&assembler, OP_STORE_CONSTANT, 0, store.address);
      put_int(&assembler, store.constant);
   } else {
      put_with_memory(&assembler, OP_STORE, store.value, store.address);
   }
   if (jump_indirect) {
      /* mov $dispatcher, %r11; jmp *%r11 */
      put_with_register(&assembler, OP_STORE_CONSTANT, 0, R11);
      put_int(&assembler, (Addr)jump_indirect);
      memcpy(assembler.next, "\x41\xFF\xE3", 3); /* NOLINT(bugprone-not-null-terminated-result) */
      assembler.next += 3;
   }
   return on_host_instruction(code, (Int)(assembler.next - code), jump_indirect);
}

__attribute__((target("general-regs-only"))) static void slow_path(UWord a, UWord b, UWord c) {
   calls.count++;
   calls.arguments[0] = a, calls.arguments[1] = b, calls.arguments[2] = c;
   calls.is_aligned = (Addr)__builtin_frame_address(0) % 16 == 0;
   (lowered.uses_vectors ? spoil_vectors : spoil_words)();
}

static int set_up(void **state) {
   lowered.is_on = True;
   block = mmap(NULL, ROOM, PROT_READ | PROT_WRITE | PROT_EXEC, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
   return map_own_memory(state) || block == MAP_FAILED ||
          syscall(SYS_arch_prctl, ARCH_SET_GS, MARK_TABLE);
}

/* The block is the store twice, so that the second one's jumps do not start from offset 0. */
static void translate(void) {
   Int length = 0;
   lowered.replacements = 2;
   lowered.uses_vectors = random_below(2);
   begin_emitting();
   for (UInt index = 0; index < 3; index++)
      length += emit(block + length, index < 2 ? &store : NULL, NULL);
   assert_true(finish_emitting(&(VexTranslateArgs){
      .host_bytes = block, .host_bytes_size = ROOM, .host_bytes_used = &length}));
   for (UInt index = 0; index < 16; index++) {
      machine.words[index] = random_bits(43);
      machine.vectors[index][0] = machine.vectors[index][1] = random_word();
   }
}

static void translate_operation(OperationKind kind, UWord constant) {
   UInt index = random_below(MAX_OPERATIONS);
   Int offset = (Int)random_bits(30) * (random_below(2) ? 1 : -1);
   lowered.operations[index] =
      (Operation){kind, offset, slow_path, constant, (Int)size_in_shape(constant)};
   store.address.displacement = OPERATION_DISPLACEMENT + index;
   translate();
   store.address.displacement = offset;
}

static void run_and_expect(Bool must_call, UWord a, UWord b, UWord c) {
   Machine before = machine;
   calls.count = 0;
   run_block(block);
   assert_memory_equal(&machine, &before, sizeof machine);
   assert_int_equal(calls.count, 2 * must_call);
   if (must_call) {
      assert_memory_equal(calls.arguments, ((UWord[]){a, b, c}), sizeof calls.arguments);
      assert_true(calls.is_aligned);
   }
}

static Addr address_of_store(void) {
   MemoryOperand address = store.address;
   return machine.words[address.base] + address.displacement +
          (address.index == NO_REGISTER ? 0 : machine.words[address.index] << address.scale);
}

static ULong value_of_store(void) {
   return store.value == NO_REGISTER ? (ULong)(Long)store.constant : machine.words[store.value];
}

static void for_every_store(void (*test)(void)) {
   for (UInt base = 0; base < ALLOCATED; base++) {
      for (UInt index = 0; index <= ALLOCATED; index++) {
         for (UInt choice = 0; choice < 4 * (ALLOCATED + 1); choice++) {
            UChar scale = registers[index] == NO_REGISTER ? 0 : choice % 4;
            store =
               (Store){{registers[base], registers[index], scale, 0}, registers[choice / 4], 0};
            test();
         }
      }
   }
}

/* Registers may coincide, so the area is put where the address turns out to be. */
static void try_check(void) {
   SizeT size = 1 + random_below(32);
   UWord shape = access_shape(size, random_below(2));
   UInt entry = random_below(64);
   store.constant = (Int)(entry * sizeof(Extent));
   translate_operation(OPERATION_CHECK, shape);
   if (store.value != NO_REGISTER)
      machine.words[store.value] = make_mark(entry, 1 + random_below(ENTRY_LIVES));
   Pointer pointer = {address_of_store(), value_of_store()};
   for (Int before = -1; before <= 1; before++) {
      for (Int after = -1; after <= 1; after++) {
         set_extent(pointer.mark, pointer.addr - before, size + before + after);
         assert_int_equal(is_within_extent(pointer, size), before >= 0 && after >= 0);
         run_and_expect(before < 0 || after < 0, pointer.addr, pointer.mark, shape);
      }
   }
   /* A stale mark, and bits that are no mark and lead outside the table. */
   for (UInt round = 0; round < 2 && store.value != NO_REGISTER; round++) {
      machine.words[store.value] = round ? pointer.mark + (random_word() << 32 | 1UL << 32)
                                         : random_word() << 32 | (UInt)-random_bits(12);
      Pointer other = {address_of_store(), value_of_store()};
      run_and_expect(!is_within_extent(other, size), other.addr, other.mark, shape);
   }
}

static void a_check_calls_exactly_when_the_access_is_outside(void **state) {
   (void)state;
   for_every_store(try_check);
}

static void try_call(void) {
   if (store.address.index == NO_REGISTER || store.address.scale)
      return;
   for (UInt guard = 0; guard < 2; guard++) {
      store.constant = (Int)guard;
      translate_operation(OPERATION_CALL, 1UL << 40);
      if (store.value != NO_REGISTER)
         machine.words[store.value] = (ULong)guard << random_below(64);
      run_and_expect(guard, machine.words[store.address.base] + store.address.displacement,
                     machine.words[store.address.index], 1UL << 40);
   }
}

static void a_call_is_made_exactly_when_its_guard_is_set(void **state) {
   (void)state;
   for_every_store(try_call);
}

static void try_shadow_and_table_stores(void) {
   if (store.address.index != NO_REGISTER || store.value == store.address.base)
      return;
   for (UInt to_table = 0; to_table < 2; to_table++) {
      Int offset = (Int)random_below(2 * WINDOW) - WINDOW;
      store.constant = (Int)random_word();
      store.address.displacement = (to_table ? TABLE_DISPLACEMENT : SHADOW_DISPLACEMENT) + offset;
      translate();
      machine.words[store.address.base] = 1 << 20;
      run_and_expect(False, 0, 0, 0);
      ULong stored = 0;
      memcpy(&stored, (UChar *)(to_table ? MARK_TABLE : SHADOW_START) + (1 << 20) + offset, 8);
      assert_int_equal(stored, value_of_store());
   }
}

static void stores_reach_the_shadow_and_the_table(void **state) {
   (void)state;
   for_every_store(try_shadow_and_table_stores);
}

static volatile enum { AT_NEITHER, AT_DISPATCHER, AT_TRANSLATION } arrival;
static void dispatcher(void) { arrival = AT_DISPATCHER; }
static void translation(void) { arrival = AT_TRANSLATION; }

static void an_indirect_jump_goes_straight_to_a_cached_translation(void **state) {
   (void)state;
   static Addr next_ip;
   lowered.replacements = 0;
   for (UInt step = 0; step < 2000; step++) {
      store = (Store){{registers[0], NO_REGISTER, 0, 0}, registers[1 + step % (ALLOCATED - 1)], 0};
      emit(block, &store, dispatcher);
      Addr target = random_below(HEAP_START), is_other = random_below(2);
      Addr *set = fast_cache[(target ^ target >> FAST_CACHE_SET_BITS) % (1 << FAST_CACHE_SET_BITS)];
      set[0] = target ^ is_other << random_below(64);
      set[1] = (Addr)translation;
      machine.words[store.address.base] = (Addr)&next_ip;
      machine.words[store.value] = target;
      arrival = AT_NEITHER;
      run_block(block);
      assert_int_equal(arrival, is_other ? AT_DISPATCHER : AT_TRANSLATION);
      assert_int_equal(next_ip, target);
   }
}

int main(void) {
   const struct CMUnitTest tests[] = {
      cmocka_unit_test(a_check_calls_exactly_when_the_access_is_outside),
      cmocka_unit_test(a_call_is_made_exactly_when_its_guard_is_set),
      cmocka_unit_test(stores_reach_the_shadow_and_the_table),
      cmocka_unit_test(an_indirect_jump_goes_straight_to_a_cached_translation),
   };
   return cmocka_run_group_tests(tests, set_up, NULL);
}
