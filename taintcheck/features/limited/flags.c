/* Parses --marks and --mark-seed, and starts the emulation of a limited number of marks. */
#include "base/options.h"
#include "check/verdict.h"
#include "features/limited/limited.h"
#include "features/limited/small_mark.h"

#include "pub_tool_libcbase.h"
#include "pub_tool_libcprint.h"

SmallMarks small_marks;

/* -1 unless `text` is a decimal number of at most `most`. */
static Int number_up_to(const HChar *text, Int most) {
   Long number = *text ? 0 : -1;
   for (; *text; text++) {
      number = 10 * number + (*text - '0');
      if (!VG_(isdigit)(*text) || number > most)
         return -1;
   }
   return (Int)number;
}

static void parse_count(const Flag *flag, const HChar *argument, const HChar *text) {
   Bool is_unique = VG_(strcmp)(text, "unique") == 0;
   *flag->value = is_unique ? 0 : number_up_to(text, 256);
   if (!is_unique && *flag->value < 2)
      VG_(fmsg_bad_option)(argument, "--marks takes unique, or a number from 2 to 256.\n");
}

static void parse_seed(const Flag *flag, const HChar *argument, const HChar *text) {
   *flag->value = number_up_to(text, 2147483647);
   if (*flag->value < 0)
      VG_(fmsg_bad_option)(argument, "--mark-seed takes a number from 0 to 2147483647.\n");
}

static const Flag flags[] = {
   {"--marks", "unique|<2..256>", parse_count, &small_marks.count,
    "reuse this many marks, as tagging hardware does [unique]", False},
   {"--mark-seed", "<0..2147483647>", parse_seed, &small_marks.seed,
    "decides which of them each area takes [0]", False},
};

static void add_flags(void) { options_add(flags, sizeof flags / sizeof *flags); }

static void start(void) {
   if (!small_marks.count)
      return;
   limited_heap_init();
   bytes_unnoticed = bytes_passing;
}

const Feature limited_feature = {
   .add_flags = add_flags, .start = start, .finish = print_collisions};
