/* Each string service against glibc's function: on seeded random operands at every alignment and
   beside unmapped pages, in areas that hold just the characters needed, or too few. */
#define _GNU_SOURCE
#include "property.h"
#include "strings_model.h"

#include "base/options.h"
#include "check/access.h"
#include "check/unset_memory.h"
#include "check/unset_values.h"
#include "marks/shadow.h"
#include "marks/validity.h"
#include "report/errors.h"
#include "services/strings/functions.h"
#include "services/strings/services.h"

#include "pub_tool_threadstate.h"

#include <dlfcn.h>
#include <locale.h>
#include <setjmp.h>
#include <signal.h>
#include <stdarg.h>
#include <stdlib.h>
#include <sys/mman.h>

#include <cmocka.h>

#define COUNT(array) (sizeof(array) / sizeof *(array))
#define PAGE 4096UL
#define ARENA_SIZE (3 * PAGE)
#define ROUNDS 2500

enum { A, B };
static unsigned char *arenas[2];

/* ---- The rest of the tool. Each operand has an entry of the mark table. */

static Mark mark_of(int operand) { return (operand + 1) * sizeof(Extent); }
static int operand_of(Pointer pointer) { return (int)entry_of(pointer.mark) - 1; }

static struct {
   Addr start, end;
   unsigned reports;
   Addr reported;
   UInt reported_unit;
} areas[2];
static bool reach_falls_short;
static unsigned overlaps, unset_decisions;

Addr end_of_plain_reach;

static size_t below(size_t limit) { return (size_t)random() % limit; }

static SizeT legal_bytes(Pointer pointer) {
   assert_true(pointer.mark == mark_of(A) || pointer.mark == mark_of(B));
   Addr start = areas[operand_of(pointer)].start, end = areas[operand_of(pointer)].end;
   return pointer.addr >= start && pointer.addr < end ? end - pointer.addr : 0;
}

SizeT reach_by_rules(Pointer pointer) {
   SizeT legal = legal_bytes(pointer);
   return reach_falls_short ? below(2) * below(legal + 1) : legal;
}

Bool access_check_range(Pointer pointer, SizeT size, UInt unit, AccessKind kind) {
   SizeT legal = legal_bytes(pointer);
   if (size <= legal)
      return True;
   assert_true(kind == ACCESS_READ || pointer.mark == mark_of(A));
   areas[operand_of(pointer)].reports++;
   areas[operand_of(pointer)].reported = pointer.addr + legal;
   areas[operand_of(pointer)].reported_unit = unit;
   return False;
}

ULong register_origins[sizeof(VexGuestAMD64State) / 8];
void decide_on_unset(Origin origin) { unset_decisions += origin == 0; }

SizeT count_set_with_origin(Addr start, SizeT size, Origin *origin) {
   *origin = 0;
   return count_set_bytes(start, size);
}

ThreadId VG_(get_running_tid)(void) { return 1; }

void report_overlap(ThreadId tid, const HChar *function, Addr to, Addr from, SizeT size) {
   (void)tid, (void)function, (void)to, (void)from, (void)size;
   overlaps++;
}

/* ---- Calls */

#define NAME_OF(name, kind, signature) #name,
static const char *const service_names[] = {STRING_FUNCTIONS(NAME_OF)};

static const Model *model_of(const char *name) {
   for (size_t i = 0; i < COUNT(models); i++)
      if (strcmp(models[i].name, name) == 0)
         return &models[i];
   fail_msg("%s has no model", name);
   abort();
}

static Service service_of(const Model *model) {
   UInt number = 0;
   while (strcmp(service_names[number], model->name) != 0)
      number++;
   return string_service(number);
}

static bool takes(const Model *model, char letter) { return strchr(model->signature + 1, letter); }

static Pointer argument_for(char letter, const Call *call, size_t room) {
   static locale_t locale;
   if (!locale)
      locale = newlocale(LC_ALL_MASK, "C", NULL);
   switch (letter) {
   case 'a':
      return (Pointer){(Addr)call->a, mark_of(A)};
   case 'b':
      return (Pointer){(Addr)call->b, mark_of(B)};
   case 'c': /* Only the low bits count. */
      return (Pointer){call->character | ~0UL << 8 * call->unit, NO_MARK};
   case 'm':
      return (Pointer){call->needle_size, NO_MARK};
   case 'r':
      return (Pointer){room, NO_MARK};
   case 'l':
      return (Pointer){(Addr)locale, NO_MARK};
   default:
      return (Pointer){call->count, NO_MARK};
   }
}

static Addr call_glibc(const Model *model, const Call *call) {
   Addr words[4] = {0};
   for (size_t i = 0; model->signature[i + 1]; i++)
      words[i] = argument_for(model->signature[i + 1], call, SIZE_MAX / 4).addr;
   Addr (*function)(Addr, Addr, Addr, Addr) = dlsym(RTLD_DEFAULT, model->name);
   return function(words[0], words[1], words[2], words[3]);
}

static Pointer call_service(const Model *model, const Call *call, size_t room) {
   Pointer given[4] = {0};
   for (size_t i = 0; model->signature[i + 1]; i++)
      given[i] = argument_for(model->signature[i + 1], call, room);
   if (call->any_case)
      given[3].addr = (Addr)*__ctype_tolower_loc();
   static Registers registers;
   registers.values.guest_RDI = given[0].addr, registers.marks.guest_RDI = given[0].mark;
   registers.values.guest_RSI = given[1].addr, registers.marks.guest_RSI = given[1].mark;
   registers.values.guest_RDX = given[2].addr, registers.marks.guest_RDX = given[2].mark;
   registers.values.guest_RCX = given[3].addr, registers.marks.guest_RCX = given[3].mark;
   registers.values.guest_RAX = registers.marks.guest_RAX = 0xBAD;
   areas[A].reports = areas[B].reports = overlaps = unset_decisions = 0;
   end_of_plain_reach = reach_falls_short ? 0 : HEAP_END;
   service_of(model)(&registers);
   return (Pointer){registers.values.guest_RAX, registers.marks.guest_RAX};
}

static void set_area(int operand, const unsigned char *start, size_t size) {
   areas[operand].start = (Addr)start;
   areas[operand].end = (Addr)start + size;
   set_extent(mark_of(operand), (Addr)start, size);
}

/* ---- Random operands */

/* Few letters, so that searches find something; high bits, so that signs matter. */
static uint32_t random_character(size_t unit, size_t variety) {
   static const uint32_t letters[] = {'a', 'A', 'b', 0x800000E9, 0x100 + 'z', 'Z', '['};
   uint32_t letter = letters[below(variety)];
   return unit == 1 ? letter & 0xFF : letter;
}

static size_t random_length(size_t unit) {
   static const size_t limits[] = {4, 20, 20, 80, 80, 300};
   return below(below(40) ? limits[below(COUNT(limits))] : PAGE / unit);
}

/* Against the unmapped page on either side, or across a mapped page's end. */
static unsigned char *place(int operand, size_t size) {
   size_t slack = below(2) * below(33);
   size_t across = PAGE - below(size < PAGE ? size + 1 : PAGE);
   size_t offsets[] = {slack, ARENA_SIZE - size - slack, across};
   return arenas[operand] + offsets[below(COUNT(offsets))];
}

/* Terminated operands, often alike, in scratch memory. */
static Call random_call(const Model *model) {
   static unsigned char a[ARENA_SIZE], b[ARENA_SIZE];
   size_t unit = model->unit, variety = 1 + below(7);
   size_t a_length = random_length(unit), b_length = random_length(unit);
   for (size_t i = 0; i < a_length + b_length + 40; i++) {
      uint32_t one = random_character(unit, variety), other = random_character(unit, variety);
      memcpy(a + i * unit, &one, unit);
      memcpy(b + i * unit, &other, unit);
   }
   if (below(2))
      memcpy(b, a + below(2) * below(a_length + 1) * unit, below(b_length + 9) * unit);
   if (below(4) == 0)
      b_length = a_length;
   memset(a + a_length * unit, 0, unit);
   memset(b + b_length * unit, 0, unit);

   Call call = {a, b, unit, SIZE_MAX, below(b_length + 1), 0, strstr(model->name, "case")};
   if (takes(model, 'c') && below(8))
      call.character = random_character(unit, 7);
   if (takes(model, 'n') || (takes(model, 'N') && below(4)))
      call.count = below(a_length + 20);
   if (strcmp(model->name, "rawmemchr") == 0)
      a[a_length] = call.character;
   return call;
}

/* Moves just the characters needed into the arenas. glibc must still find what it reads there. */
static Call placed(const Model *model, Call call, Needs needs) {
   size_t a_size = needs.a * call.unit, b_size = needs.b * call.unit;
   if (model->needs == submemory)
      a_size = call.count;
   if (model->needs == substring)
      a_size = strlen((char *)call.a) + 1;
   call.a = memcpy(place(A, a_size), call.a, a_size);
   call.b = memcpy(place(B, b_size), call.b, b_size);
   return call;
}

/* ---- Properties */

static void assert_same_result(const Model *model, Pointer actual, Addr expected) {
   char type = model->signature[0];
   if (type == 'V')
      return;
   assert_int_equal(actual.mark, type == 'P' && expected ? mark_of(A) : NO_MARK);
   if (type == 'Z')
      assert_int_equal((int)actual.addr == 0, (int)expected == 0);
   else if (type == 'I' && model->unit > 1)
      assert_int_equal((int)actual.addr, ((int)expected > 0) - ((int)expected < 0));
   else if (type == 'I')
      assert_int_equal((int)actual.addr, (int)expected);
   else
      assert_int_equal(actual.addr, expected);
}

static void assert_reports(int operand, bool expected, size_t unit) {
   assert_int_equal(areas[operand].reports, expected);
   if (expected)
      assert_int_equal(areas[operand].reported_unit, unit);
}

static void try_one_call(const Model *model) {
   static unsigned char memory[ARENA_SIZE], shadow[ARENA_SIZE];
   Call original = random_call(model);
   Needs needs = model->needs(&original);
   Call call = placed(model, original, needs);
   size_t unit = call.unit, written = needs.written * unit;
   size_t offset = call.a - arenas[A], write_offset = offset + needs.a * unit - written;

   Addr expected = call_glibc(model, &original);
   if (model->signature[0] == 'P' && expected)
      expected += call.a - original.a;
   memcpy(memory, arenas[A], ARENA_SIZE);
   memcpy(memory + offset, original.a, needs.a * unit);
   memset(shadow_of((Addr)arenas[A]), 0xAA, ARENA_SIZE);
   memset(shadow, 0xAA, ARENA_SIZE);
   memset(shadow + write_offset, 0, written);
   if (model->needs == copy || model->needs == copy_until)
      memcpy(shadow + write_offset, shadow_of((Addr)call.b), written);

   /* strcat reads its destination and then writes it, so only the written part is cut. */
   size_t a_spare =
      needs.written ? needs.written - (model->needs == append) : needs.a - needs.a_from;
   size_t a_cut = a_spare && below(3) == 0 ? 1 + below(below(2) ? unit : a_spare * unit) : 0;
   size_t b_cut = needs.b && below(3) == 0 ? 1 + below(below(2) ? unit : needs.b * unit) : 0;
   set_area(A, call.a + needs.a_from, (needs.a - needs.a_from) * unit - a_cut);
   set_area(B, call.b, needs.b * unit - b_cut);
   reach_falls_short = below(4) == 0;

   assert_same_result(model, call_service(model, &call, below(2) ? needs.a : SIZE_MAX), expected);
   assert_int_equal(memcmp(arenas[A], memory, ARENA_SIZE), 0);
   assert_int_equal(memcmp(shadow_of((Addr)arenas[A]), shadow, ARENA_SIZE), 0);
   assert_reports(A, a_cut > 0, unit);
   assert_reports(B, b_cut > 0, unit);
   if (a_cut && model->needs != backwards)
      assert_int_equal(areas[A].reported, areas[A].end);
   assert_int_equal(overlaps + unset_decisions, 0);
}

static void try_too_little_room(const Model *model) {
   static unsigned char memory[ARENA_SIZE];
   Call call = random_call(model);
   Needs needs = model->needs(&call);
   if (needs.written < 2)
      return;
   call = placed(model, call, needs);
   memcpy(memory, arenas[A], ARENA_SIZE);
   bool leaves_area = below(2);
   set_area(A, call.a, (needs.a - leaves_area) * call.unit);
   set_area(B, call.b, needs.b * call.unit);
   reach_falls_short = false;

   Pointer result = call_service(model, &call, needs.a - 1);
   assert_int_equal(memcmp(arenas[A], memory, ARENA_SIZE), 0);
   assert_reports(A, leaves_area, call.unit);
   if (!takes(model, 'n'))
      assert_int_equal(result.addr, 0);
}

static void agrees_with_glibc(void **state) {
   const Model *model = model_of(*state);
   if (!dlsym(RTLD_DEFAULT, model->name))
      skip();
   srandom(1);
   for (int round = 0; round < ROUNDS; round++)
      try_one_call(model);
   for (int round = 0; takes(model, 'r') && round < ROUNDS / 10; round++)
      try_too_little_room(model);
}

static void allow_everything(void) {
   set_area(A, arenas[A], arenas[B] + ARENA_SIZE - arenas[A]);
   set_area(B, arenas[A], arenas[B] + ARENA_SIZE - arenas[A]);
   reach_falls_short = false;
}

static void scramble(unsigned char *bytes) {
   for (size_t i = 0; i < ARENA_SIZE; i++)
      bytes[i] = 1 + below(255);
}

static void moves_overlapping_memory(void **state) {
   (void)state;
   static unsigned char memory[ARENA_SIZE], shadow[ARENA_SIZE];
   allow_everything();
   for (int round = 0; round < ROUNDS; round++) {
      if (round % 16 == 0) {
         scramble(arenas[A]);
         scramble(shadow_of((Addr)arenas[A]));
      }
      size_t size = random_length(1), from = PAGE + below(64);
      size_t to = from - size + below(2 * size + 1);
      memcpy(memory, arenas[A], ARENA_SIZE);
      memcpy(shadow, shadow_of((Addr)arenas[A]), ARENA_SIZE);
      memmove(memory + to, memory + from, size);
      memmove(shadow + to, shadow + from, size);
      Call call = {.a = arenas[A] + to, .b = arenas[A] + from, .count = size};
      call_service(model_of("memmove"), &call, 0);
      assert_int_equal(memcmp(arenas[A], memory, ARENA_SIZE), 0);
      assert_int_equal(memcmp(shadow_of((Addr)arenas[A]), shadow, ARENA_SIZE), 0);
      assert_int_equal(overlaps, 0);
   }
}

static void reports_overlap_to_the_byte(void **state) {
   (void)state;
   /* The source is "12345678" at 0. These are the destinations that overlap it. */
   static const struct {
      const char *name;
      size_t count;
      int first, last, but;
   } cases[] = {{"strcpy", 0, -8, 8, 99}, {"stpcpy", 0, -8, 8, 99},    {"strncpy", 4, -3, 3, 99},
                {"memcpy", 4, -3, 3, 0},  {"strncpy", 12, -11, 8, 99}, {"strncpy", 0, 1, 0, 99},
                {"strcat", 0, -8, 8, 99}, {"strncat", 3, -3, 2, 99}};
   allow_everything();
   for (size_t i = 0; i < COUNT(cases); i++)
      for (int to = -16; to <= 16; to++) {
         memset(arenas[A], 0, 128);
         unsigned char *from = memcpy(arenas[A] + 64, "12345678", 9);
         Call call = {.a = from + to, .b = from, .unit = 1, .count = cases[i].count};
         call_service(model_of(cases[i].name), &call, 0);
         assert_int_equal(overlaps,
                          to >= cases[i].first && to <= cases[i].last && to != cases[i].but);
      }
}

static sigjmp_buf restart;
static volatile int faults;

static void repair_and_restart(int number) {
   (void)number;
   faults++;
   mprotect(arenas[A], ARENA_SIZE, PROT_READ | PROT_WRITE); // NOLINT(bugprone-signal-handler)
   siglongjmp(restart, 1);
}

static void call_across_protected_page(const char *name, const Call *call) {
   faults = 0;
   mprotect(arenas[A] + PAGE, PAGE, PROT_READ);
   void (*previous)(int) = signal(SIGSEGV, repair_and_restart);
   sigsetjmp(restart, 1);
   call_service(model_of(name), call, 0);
   signal(SIGSEGV, previous);
   assert_int_equal(faults, 1);
}

static void can_restart_after_a_fault(void **state) {
   (void)state;
   static unsigned char memory[ARENA_SIZE];
   allow_everything();
   for (size_t size = 8; size < 200; size++) {
      scramble(arenas[A]);
      size_t to = PAGE + 2 - size;
      memcpy(memory, arenas[A], ARENA_SIZE);
      memmove(memory + to, memory + to + 1, size);
      call_across_protected_page(
         "memmove", &(Call){.a = arenas[A] + to, .b = arenas[A] + to + 1, .count = size});
      assert_int_equal(memcmp(arenas[A], memory, ARENA_SIZE), 0);
   }
   Call call = {.a = memcpy(arenas[A] + PAGE - 8, "one", 4), .b = memcpy(arenas[B], ", two, 3", 9)};
   call_across_protected_page("strcat", &call);
   assert_string_equal((char *)call.a, "one, two, 3");
}

/* Every place passes the filter on the first and last bytes, and fails late. */
static void finds_a_needle_among_near_matches(void **state) {
   (void)state;
   allow_everything();
   Call call = {.a = arenas[A], .b = arenas[B], .unit = 1};
   for (size_t where = 500; where < ARENA_SIZE - 500; where += 371) {
      memset(call.a, 'a', ARENA_SIZE);
      memset(call.b, 'a', 200);
      call.a[ARENA_SIZE - 1] = call.b[200] = 0;
      call.b[150] = 'b';
      assert_int_equal(call_service(model_of("strstr"), &call, 0).addr, 0);
      call.a[where + 150] = 'b';
      assert_int_equal(call_service(model_of("strstr"), &call, 0).addr, (Addr)call.a + where);
   }
}

static int check_values(void **state) {
   (void)state;
   allow_everything();
   options.check_unset = UNSET_VALUES;
   return 0;
}

static int stop_checking_values(void **state) {
   (void)state;
   make_set((Addr)arenas[A], arenas[B] + ARENA_SIZE - arenas[A]);
   options.check_unset = UNSET_NOTHING;
   return 0;
}

/* Each function stops at `last`, by a NUL or by its count. */
static void an_unset_character_counts_up_to_the_last_one_read(void **state) {
   (void)state;
   static const char *const names[] = {"strlen", "strchr",  "strchrnul", "memchr",
                                       "strcmp", "strncmp", "memcmp"};
   for (const char *const *name = names; name < names + COUNT(names); name++)
      for (size_t last = 0; last < 36; last++)
         for (size_t unset = 0; unset < 40; unset++) {
            const Model *model = model_of(*name);
            Call call = {
               .a = arenas[A], .b = arenas[B], .unit = 1, .count = last + 1, .character = 'z'};
            memset(call.a, 'a', 64);
            memset(call.b, 'a', 64);
            call.a[last] = call.b[last] = takes(model, 'n') || takes(model, 'N') ? 'a' : 0;
            Addr addr = (Addr)(takes(model, 'b') && below(2) ? call.b : call.a) + unset;
            make_unset(addr, 1, 0);
            call_service(model, &call, 0);
            assert_int_equal(unset_decisions, unset <= last);
            make_set(addr, 1);
         }
}

/* The source has at most one unset byte, which may lie just outside it. */
static void a_write_passes_on_validity_to_the_byte(void **state) {
   (void)state;
   enum { OFFSET = 3, ROOM = 80 };
   const Addr to = (Addr)arenas[A], from = (Addr)arenas[B];
   for (size_t size = 0; size < 70; size++)
      for (size_t unset = 0; unset < ROOM; unset++)
         for (int copies = 0; copies <= 1; copies++) {
            make_unset(to, ROOM, 0);
            make_set(from, ROOM);
            make_unset(from + unset, 1, 0);
            Call call = {
               .a = arenas[A] + OFFSET, .b = arenas[B] + OFFSET, .unit = 1, .count = size};
            call_service(model_of(copies ? "memcpy" : "memset"), &call, 0);
            for (size_t at = 0; at < ROOM; at++)
               assert_int_equal(unset_bits_at(to + at) != 0,
                                at - OFFSET >= size || (copies && at == unset));
         }
}

static void a_short_write_with_no_marks_leaves_a_blank_shadow_alone(void **state) {
   (void)state;
   allow_everything();
   void *shadow = memset(shadow_of((Addr)arenas[A]), 0, PAGE);
   assert_int_equal(mprotect(shadow, PAGE, PROT_READ), 0);
   for (size_t size = 0; size < 70; size++) {
      Call call = {.a = arenas[A], .b = arenas[A] + 100, .unit = 1, .count = size};
      call_service(model_of("memset"), &call, 0);
      call_service(model_of("memcpy"), &call, 0);
      assert_int_equal(memcmp(call.a, call.b, size), 0);
   }
   assert_int_equal(mprotect(shadow, PAGE, PROT_READ | PROT_WRITE), 0);
}

static void knows_no_other_service(void **state) {
   (void)state;
   assert_null(string_service(COUNT(service_names)));
}

static int map_arenas(void **state) {
   if (map_own_memory(state))
      return -1;
   for (int operand = A; operand <= B; operand++) {
      Addr start = HEAP_START + operand * (ARENA_SIZE + PAGE);
      int access = PROT_READ | PROT_WRITE,
          flags = MAP_PRIVATE | MAP_ANONYMOUS | MAP_FIXED_NOREPLACE;
      arenas[operand] = mmap((void *)start, ARENA_SIZE, access, flags, -1, 0);
      if (arenas[operand] == MAP_FAILED)
         return -1;
      scramble(arenas[operand]);
      scramble(shadow_of(start));
   }
   return 0;
}

#define AGREES(function, kind, signature)                                                          \
   {.name = #function, .test_func = agrees_with_glibc, .initial_state = #function},

int main(void) {
   const struct CMUnitTest tests[] = {
      cmocka_unit_test(moves_overlapping_memory),
      cmocka_unit_test(reports_overlap_to_the_byte),
      cmocka_unit_test(can_restart_after_a_fault),
      cmocka_unit_test(finds_a_needle_among_near_matches),
      cmocka_unit_test_setup_teardown(an_unset_character_counts_up_to_the_last_one_read,
                                      check_values, stop_checking_values),
      cmocka_unit_test_setup_teardown(a_write_passes_on_validity_to_the_byte, check_values,
                                      stop_checking_values),
      cmocka_unit_test(a_short_write_with_no_marks_leaves_a_blank_shadow_alone),
      cmocka_unit_test(knows_no_other_service),
      STRING_FUNCTIONS(AGREES)};
   return cmocka_run_group_tests(tests, map_arenas, NULL);
}
