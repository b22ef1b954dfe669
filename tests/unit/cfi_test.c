/* The reader of .eh_frame and of prologues, on made-up and on damaged bytes. */
#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>
#include <string.h>
#include <sys/mman.h>

#include <cmocka.h>

#include "amd64/prologue.h"
#include "objects/shape.h"

#define BYTES(text) ((Bytes){(const UChar *)(text), (const UChar *)(text) + sizeof(text) - 1})
#define NO_CODE BYTES("")
/* CFA = RSP + 8, with the return address below it. */
#define USUAL_START "\x0c\x07\x08\x90\x01"
/* push %rbp; mov %rsp,%rbp */
#define FRAME_POINTER_RULES "\x41\x0e\x10\x86\x02\x43\x0d\x06"
#define FRAME_POINTER_CODE "\x55\x48\x89\xe5"

enum { MOST_ROWS = 64, PAGE = 4096, ENTRY_OFFSET = 24 };

static const char section[] =
   "\x14\0\0\0\0\0\0\0\x01zR\0\x01\x78\x10\x01\x1b" USUAL_START "\0\0"
   "\x18\0\0\0\x1c\0\0\0\x00\x10\0\0\x40\0\0\0\0" FRAME_POINTER_RULES "\0\0\0\0\0\0\0";
static CfiRow rows[MOST_ROWS];

static CfiEntry entry_of(Bytes program) {
   return (CfiEntry){0x1000, 0x1100, False, False, 0, 1, -8, BYTES(USUAL_START), program};
}

static UInt run(Bytes program) {
   CfiEntry entry = entry_of(program);
   return cfi_rows(&entry, rows, MOST_ROWS);
}

static FunctionShape shape_of(Bytes program, Bytes code) {
   CfiEntry entry = entry_of(program);
   UInt count = run(program);
   assert_in_range(count, 1, MOST_ROWS);
   return function_shape(&entry, rows, count, code);
}

static void reads_an_entry(void **state) {
   (void)state;
   Bytes bytes = BYTES(section);
   CfiEntry entry;
   assert_false(cfi_read_entry(bytes, bytes.start, &entry));
   const UChar *record = cfi_next_record(bytes, bytes.start);
   assert_ptr_equal(record, bytes.start + ENTRY_OFFSET);
   assert_true(cfi_read_entry(bytes, record, &entry));
   assert_int_equal(entry.start, (Addr)record + 8 + 0x1000);
   assert_int_equal(entry.end - entry.start, 0x40);
   assert_int_equal(cfi_rows(&entry, rows, MOST_ROWS), 3);
   assert_int_equal(rows[2].offset, 4);
   assert_int_equal(rows[2].cfa_kind, CFA_FROM_RBP);
   assert_int_equal(rows[2].cfa_offset, 16);
   assert_int_equal(rows[2].rbp_offset, -16);
   assert_null(cfi_next_record(bytes, cfi_next_record(bytes, record)));
}

static void restores_the_state_after_an_early_return(void **state) {
   (void)state;
   assert_int_equal(run(BYTES("\x41\x0e\x10\x86\x02\x45\x0a\x0e\x08\xc6\x41\x0b")), 4);
   assert_int_equal(rows[2].cfa_offset, 8);
   assert_int_equal(rows[2].rbp_offset, 0);
   assert_int_equal(rows[3].cfa_offset, 16);
   assert_int_equal(rows[3].rbp_offset, -16);
}

static void refuses_broken_programs(void **state) {
   (void)state;
   assert_int_equal(run(BYTES("\x0b")), 0);
   assert_int_equal(run(BYTES("\x0a\x0a\x0a\x0a\x0a\x0a\x0a\x0a\x0a")), 0);
   assert_int_equal(run(BYTES("\x0e\x80")), 0);
   assert_int_equal(run(BYTES("\x0f\x7f\x76")), 0);
   assert_int_equal(run(BYTES("\x3f\x01")), 0);
}

static void tells_kinds_of_function_apart(void **state) {
   (void)state;
   assert_true(shape_of(BYTES("\x07\x10"), NO_CODE).is_outermost);
   FunctionShape cold = shape_of(BYTES("\x0e\x30\x83\x02"), NO_CODE);
   assert_true(cold.is_fragment);
   assert_int_equal(cold.body_offset, 0);
   assert_true(shape_of(BYTES("\x41\x0e\x30\x83\x02"), BYTES("\x90\x48")).is_fragment);
   assert_false(shape_of(BYTES(FRAME_POINTER_RULES), BYTES(FRAME_POINTER_CODE)).is_fragment);

   FunctionShape behind = shape_of(BYTES("\x45\x0c\x0a\x00\x4c\x0f\x03\x76\x78\x06"), NO_CODE);
   assert_int_equal(rows[1].cfa_kind, CFA_OTHER);
   assert_int_equal(rows[2].cfa_kind, CFA_BEHIND_RBP);
   assert_int_equal(rows[2].cfa_offset, -8);
   assert_true(behind.prologue.is_realigned);
   assert_int_equal(behind.prologue.alignment + behind.body_offset, 0);
}

static void counts_only_adjoining_saves(void **state) {
   (void)state;
   FunctionShape shape = shape_of(BYTES(FRAME_POINTER_RULES "\x48\x83\x03\x8c\x06"), NO_CODE);
   assert_int_equal(shape.saved_bytes, 24);
}

static void leaves_arguments_out_of_the_body(void **state) {
   (void)state;
   FunctionShape pushes = shape_of(BYTES("\x41\x0e\x10\x83\x02\x48\x0e\x18\x42\x0e\x20"), NO_CODE);
   assert_int_equal(pushes.body_offset, 16);
   assert_int_equal(pushes.deepest_offset, 32);
   assert_int_equal(shape_of(BYTES("\x44\x0e\x38\x42\x0e\x40"), NO_CODE).body_offset, 48);
   assert_int_equal(shape_of(BYTES("\x44\x0e\x38\x42\x0e\x08"), NO_CODE).body_offset, 56);
}

static void expect_alignment(Bytes code, UInt before, UInt alignment, UInt after) {
   FunctionShape shape = shape_of(BYTES(FRAME_POINTER_RULES), code);
   assert_true(shape.prologue.is_realigned);
   assert_int_equal(shape.prologue.bytes_before_alignment, before);
   assert_int_equal(shape.prologue.alignment, alignment);
   assert_int_equal(shape.prologue.bytes_after_alignment, after);
}

static void follows_realignment(void **state) {
   (void)state;
   /* push %r12; vpxor; push %rbx; and $-32,%rsp; mov %rdi,%rbx; add $-128,%rsp */
   expect_alignment(BYTES(FRAME_POINTER_CODE "\x41\x54\xc5\xf9\xef\xc0\x53\x48\x83\xe4\xe0"
                                             "\x48\x89\xfb\x48\x83\xc4\x80"),
                    16, 32, 128);
   /* mov $0,%spl; call */
   expect_alignment(BYTES(FRAME_POINTER_CODE "\x40\xb4\x00\xe8\0\0\0\0"), 0, 256, 0);
   /* xor %sp,%sp; sub $0x10000,%rsp */
   expect_alignment(BYTES(FRAME_POINTER_CODE "\x66\x31\xe4\x48\x81\xec\0\0\1\0"), 0, 65536, 65536);
   /* and $-32,%rsp; mov %rax,%rsp; sub $32,%rsp */
   expect_alignment(BYTES(FRAME_POINTER_CODE "\x48\x83\xe4\xe0\x48\x89\xc4\x48\x83\xec\x20"), 0, 0,
                    0);
   /* cpuid; and $-32,%rsp; sub $32,%rsp */
   expect_alignment(BYTES(FRAME_POINTER_CODE "\x0f\xa2\x48\x83\xe4\xe0\x48\x83\xec\x20"), 0, 0, 0);
}

#define ALIGN_TO_32 FRAME_POINTER_CODE "\x48\x83\xe4\xe0"
#define LOWER_BY_32 "\x48\x83\xec\x20"
#define LOWER_BY_4064 "\x48\x81\xec\xe0\x0f\0\0"
#define LOWER_BY_4096 "\x48\x81\xec\0\x10\0\0"
#define PROBE "\x48\xc7\x04\x24\0\0\0\0"

static void follows_early_probes(void **state) {
   (void)state;
   expect_alignment(BYTES(ALIGN_TO_32 LOWER_BY_4064 PROBE LOWER_BY_32), 0, 32, 4096);
   expect_alignment(BYTES(ALIGN_TO_32 LOWER_BY_4064 PROBE LOWER_BY_4096 PROBE LOWER_BY_32), 0, 32,
                    8192);
   /* A loop of probes, of unknown length: jne */
   expect_alignment(BYTES(ALIGN_TO_32 LOWER_BY_32 PROBE LOWER_BY_4096 PROBE "\x75\xee"), 0, 0, 0);
   /* With no probe, or in a small frame, the second step makes room for arguments. */
   expect_alignment(BYTES(ALIGN_TO_32 LOWER_BY_4064 LOWER_BY_32), 0, 32, 4064);
   expect_alignment(BYTES(ALIGN_TO_32 LOWER_BY_32 PROBE LOWER_BY_32), 0, 32, 32);
}

static UInt next_random(void) {
   static ULong seed = 1;
   seed = seed * 6364136223846793005ULL + 1442695040888963407ULL;
   return seed >> 33;
}

/* Returns whether the entry could still be read. */
static Bool read_damaged(Bytes bytes) {
   UInt count;
   const CfiIndexItem *table = cfi_search_table(bytes, &count);
   assert_true(!table || (const UChar *)(table + count) <= bytes.end);
   scan_realignment(bytes, &(Prologue){0});
   CfiEntry entry;
   if (!cfi_read_entry(bytes, bytes.start + ENTRY_OFFSET, &entry))
      return False;
   count = cfi_rows(&entry, rows, MOST_ROWS);
   if (count == 0)
      return False;
   assert_int_equal(rows[0].offset, 0);
   for (UInt i = 1; i < count; i++)
      assert_in_range(rows[i].offset, rows[i - 1].offset + 1, entry.end - entry.start - 1);
   assert_int_equal(function_shape(&entry, rows, count, bytes).end, entry.end);
   return True;
}

/* The bytes touch an unreadable page, on each side by turns. */
static void stays_inside_damaged_bytes(void **state) {
   (void)state;
   enum { ROUNDS = 200000 };
   UChar *pages = mmap(NULL, 3 * PAGE, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
   assert_int_equal(mprotect(pages + PAGE, PAGE, PROT_READ | PROT_WRITE), 0);
   UInt readable = 0;
   for (UInt round = 0; round < ROUNDS; round++) {
      size_t size = sizeof section - 1 - next_random() % 8;
      UChar *start = round % 2 ? pages + PAGE : pages + 2 * PAGE - size;
      memcpy(start, section, size);
      for (UInt changes = 1 + next_random() % 6; changes > 0; changes--)
         start[next_random() % size] = (UChar)next_random();
      readable += read_damaged((Bytes){start, start + size});
   }
   assert_in_range(readable, ROUNDS / 100, ROUNDS / 2);
}

int main(void) {
   const struct CMUnitTest tests[] = {
      cmocka_unit_test(reads_an_entry),
      cmocka_unit_test(restores_the_state_after_an_early_return),
      cmocka_unit_test(refuses_broken_programs),
      cmocka_unit_test(tells_kinds_of_function_apart),
      cmocka_unit_test(counts_only_adjoining_saves),
      cmocka_unit_test(leaves_arguments_out_of_the_body),
      cmocka_unit_test(follows_realignment),
      cmocka_unit_test(follows_early_probes),
      cmocka_unit_test(stays_inside_damaged_bytes),
   };
   return cmocka_run_group_tests(tests, NULL, NULL);
}
