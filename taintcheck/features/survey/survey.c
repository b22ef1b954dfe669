/* Applies the rules that need only the code to every function of the program and its libraries,
   lists the instructions that they would report, and exits before the program's own code runs. */
#include "features/survey/survey.h"

#include "analysis/idioms.h"
#include "areas/globals/overruns.h"
#include "areas/globals/seeds.h"
#include "areas/site.h"
#include "areas/stack/overruns.h"
#include "base/options.h"
#include "instrument/extensions.h"

#include "pub_tool_debuginfo.h"
#include "pub_tool_libcassert.h"
#include "pub_tool_libcprint.h"

static Int is_on;

static struct { ULong functions, unoptimised, hits; } counts;

static void print_hit(Addr ip, const HChar *fault, const HChar *variable) {
   counts.hits++;
   VG_(umsg)("Would be reported: %s%s\n", fault, variable);
   VG_(umsg)("   at %s\n", VG_(describe_IP)(VG_(current_DiEpoch)(), ip, NULL));
}

static const Cell *local_stray_at(Object *object, Addr ip, const Instruction *found) {
   FrameRule rule;
   if (!frame_rule_at(ip, &rule))
      return NULL;
   const FramePlan *plan = plain_frame_under(object, &rule);
   return plan ? local_overrun_at(plan, ip, found) : underrun_of_frame_at(object, &rule, ip, found);
}

static void survey_instruction(Addr ip, const Instruction *found) {
   Object *object = object_at(ip);
   if (stores_below_red_zone(found))
      print_hit(ip, "a store below the red zone", "");
   const Cell *local = local_stray_at(object, ip, found);
   if (local)
      print_hit(ip, "an overrun of the local ", local->variable->declaration.name);
   const Symbol *global = global_overrun_at(object, ip, found);
   if (global)
      print_hit(ip, "an overrun of the global ", global->name);
}

static void survey_function(Object *object, const FunctionShape *function) {
   counts.functions++;
   counts.unoptimised += is_plain_code(object, function->start);
   list_instructions(function, survey_instruction);
}

static void survey_object(Object *object) {
   globals_seed(object);
   for (Addr ip = object->code.start; ip < end_of(object->code);) {
      const FunctionShape *function = function_at(ip);
      if (function && code_gets_marks(ip))
         survey_function(object, function);
      ip = function ? function->end : ip + 1;
   }
}

/* By then all objects are relocated. */
static void survey_at_first_own_code(IRSB *block, Addr ip) {
   (void)block;
   if (object_at(ip) != main_object() || !is_relocated_before(main_object(), ip))
      return;
   for (Object *object = next_object(NULL); object; object = next_object(object))
      if (object_gets_marks(object))
         survey_object(object);
   VG_(umsg)
   ("Surveyed %llu functions, %llu of them unoptimised: %llu hits\n", counts.functions,
    counts.unoptimised, counts.hits);
   VG_(exit)(counts.hits > 0);
}

static void add_flags(void) {
   static const Flag flag = {"--survey-code",
                             "no|yes",
                             parse_choice,
                             &is_on,
                             "list the faults that the code alone shows, and do not run it [no]",
                             FLAG_IS_FOR_DEBUGGING | FLAG_CHANGES_CODE};
   options_add(&flag, 1);
}

static void start(void) {
   static Extension extension = {.at_start_of_run = survey_at_first_own_code};
   if (is_on)
      add_extension(&extension);
}

const Feature survey_feature = {.add_flags = add_flags, .start = start};
