/* The cells of made-up frames, against a map of which bytes each variable may reach. */
#include "property.h"

#include "areas/stack/cells.h"

enum { MOST = 12, FRAMES = 20000, TOP = -16 };

typedef struct {
   Variable variables[MOST];
   Cell cells[MOST];
   UInt count;
} Frame;

/* Variables touch, leave gaps or, if allowed, share memory. All end at or below TOP. */
static void make_frame(Frame *frame, Compilation compilation, Bool may_share) {
   Int offset = 0, end = 0;
   frame->count = 1 + random_below(MOST);
   for (UInt index = 0; index < frame->count; index++) {
      Addr scope = random_below(4);
      if (!may_share || random_below(3))
         offset = end + (Int)(random_below(2) * random_below(40));
      frame->variables[index] = (Variable){.size = 1 + random_bits(7),
                                           .scope_start = scope,
                                           .scope_end = scope + 1 + random_below(2),
                                           .is_in_inner_scope = may_share && random_below(2)};
      frame->cells[index] = (Cell){.offset = offset, .variable = &frame->variables[index]};
      end =
         end_of_variable(&frame->cells[index]) > end ? end_of_variable(&frame->cells[index]) : end;
   }
   end += (Int)random_below(32);
   for (UInt index = 0; index < frame->count; index++)
      frame->cells[index].offset += TOP - end;
   widen_cells(frame->cells, frame->count, compilation, TOP);
}

static Compilation compiled_by(Compiler compiler, Bool is_optimised, Bool is_c) {
   return (Compilation){
      .traits = traits_of(compiler, is_optimised), .is_optimised = is_optimised, .is_c = is_c};
}

static Compilation any_compilation(Bool is_optimised) {
   Compilation compilation =
      compiled_by(random_below(COMPILER_OTHER + 1), is_optimised, random_below(2));
   compilation.is_protected = random_below(2);
   compilation.may_mix_strings = random_below(2);
   return compilation;
}

/* Where the next variable that shares nothing with this one starts. */
static Int next_group(const Frame *frame, const Cell *cell) {
   for (const Cell *other = cell; other < frame->cells + frame->count; other++)
      if (other->offset > cell->offset)
         return other->offset;
   return TOP;
}

static void a_cell_holds_its_variable_and_no_other_group(void **state) {
   (void)state;
   for (UInt round = 0; round < FRAMES; round++) {
      Frame frame;
      make_frame(&frame, any_compilation(random_below(2)), True);
      for (const Cell *cell = frame.cells; cell < frame.cells + frame.count; cell++) {
         assert_int_equal(cell->start, cell->offset);
         assert_true(cell->end >= end_of_variable(cell) && cell->end <= next_group(&frame, cell));
      }
   }
}

static void unoptimised_variables_of_the_outer_scope_are_exact(void **state) {
   (void)state;
   for (UInt round = 0; round < FRAMES; round++) {
      Frame frame;
      make_frame(&frame,
                 compiled_by(round % 2 ? COMPILER_GCC : COMPILER_CLANG, False, round % 3 > 0),
                 False);
      for (const Cell *cell = frame.cells; cell < frame.cells + frame.count; cell++)
         assert_int_equal(cell->end, end_of_variable(cell));
   }
}

static void optimised_or_unknown_code_leaves_no_gap_but_padding_in_c(void **state) {
   (void)state;
   for (UInt round = 0; round < FRAMES; round++) {
      Frame frame;
      Compilation compilation = any_compilation(True);
      make_frame(&frame, compilation, True);
      for (const Cell *cell = frame.cells; cell < frame.cells + frame.count; cell++) {
         Int limit = next_group(&frame, cell);
         Bool is_plain_array = compilation.is_c && has_trait(compilation, SHOWS_TEMPORARIES);
         Bool is_shared = False;
         for (const Cell *other = frame.cells; other < frame.cells + frame.count; other++)
            is_shared |= other != cell && other->offset == cell->offset;
         Bool is_exact = is_plain_array && !is_shared && limit - end_of_variable(cell) < 48;
         assert_int_equal(cell->end, is_exact ? end_of_variable(cell) : limit);
      }
   }
}

static void variables_that_share_in_one_scope_reach_each_other(void **state) {
   (void)state;
   for (UInt round = 0; round < FRAMES; round++) {
      Frame frame;
      Compilation compilation = any_compilation(random_below(2));
      make_frame(&frame, compilation, True);
      for (UInt pair = 0; pair < frame.count * frame.count; pair++) {
         const Cell *one = &frame.cells[pair / frame.count],
                    *other = &frame.cells[pair % frame.count];
         if (one->offset == other->offset &&
             (!compilation.is_c || one->variable->scope_start == other->variable->scope_start))
            assert_true(one->end >= end_of_variable(other));
      }
   }
}

int main(void) {
   const struct CMUnitTest tests[] = {
      cmocka_unit_test(a_cell_holds_its_variable_and_no_other_group),
      cmocka_unit_test(unoptimised_variables_of_the_outer_scope_are_exact),
      cmocka_unit_test(optimised_or_unknown_code_leaves_no_gap_but_padding_in_c),
      cmocka_unit_test(variables_that_share_in_one_scope_reach_each_other),
   };
   return cmocka_run_group_tests(tests, NULL, NULL);
}
