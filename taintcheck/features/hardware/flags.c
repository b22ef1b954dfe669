/* Parses the hardware model's flags. A number's allowed range is read from the text that --help
   shows, so the two cannot differ. */
#include "features/hardware/flags.h"

#include "base/options.h"

#include "pub_tool_libcassert.h"
#include "pub_tool_libcbase.h"
#include "pub_tool_libcprint.h"

Int hardware_is_modelled;

Design hardware_design = {
   .l1_size = 16 << 10,
   .l1_ways = 2,
   .l2_size = 2 << 20,
   .l2_ways = 8,
   .mark_cache_size = 2 << 10,
   .mark_cache_ways = 8,
   .line_size = 32,
   .word_size = 8,
   .page_size = 4096,
   .l1_cycles = 2,
   .l2_cycles = 10,
   .memory_cycles = 300,
};

static Bool is_power_of_two(Long number) { return number > 0 && !(number & (number - 1)); }

/* The flag's values are "<LOW..HIGH>". */
static void parse_in_range(const Flag *flag, const HChar *argument, const HChar *text,
                           Bool must_be_power) {
   enum { MOST_DIGITS = 18 }; /* more could overflow, and wrap into the range */
   HChar *end = NULL;
   Long low = VG_(strtoll10)(flag->values + 1, &end);
   Long high = VG_(strtoll10)(end + 2, NULL);
   Long number = VG_(strtoll10)(text, &end);
   if (end == text || *end || end - text > MOST_DIGITS || number < low || number > high ||
       (must_be_power && !is_power_of_two(number))) {
      const HChar *kind = must_be_power ? "a power of two" : "a number";
      VG_(fmsg_bad_option)
      (argument, "%s takes %s from %lld to %lld.\n", flag->name, kind, low, high);
   }
   *flag->value = (Int)number;
}

static void parse_number(const Flag *flag, const HChar *argument, const HChar *text) {
   parse_in_range(flag, argument, text, False);
}

static void parse_power(const Flag *flag, const HChar *argument, const HChar *text) {
   parse_in_range(flag, argument, text, True);
}

#define CACHE_SIZES "<8..268435456>"
#define WAYS "<1..64>"
#define CYCLES "<0..10000>"

static const Flag flags[] = {
   {"--hardware-model", "no|yes", parse_choice, &hardware_is_modelled,
    "estimate what marks would cost in hardware [no]", FLAG_CHANGES_CODE},
   {"--hardware-l1-size", CACHE_SIZES, parse_number, &hardware_design.l1_size,
    "bytes in the L1 data cache [16384]", False},
   {"--hardware-l1-ways", WAYS, parse_number, &hardware_design.l1_ways, "its associativity [2]",
    False},
   {"--hardware-l2-size", CACHE_SIZES, parse_number, &hardware_design.l2_size,
    "bytes in the L2 cache [2097152]", False},
   {"--hardware-l2-ways", WAYS, parse_number, &hardware_design.l2_ways, "its associativity [8]",
    False},
   {"--hardware-mark-cache", "no|yes", parse_choice, &hardware_design.has_mark_cache,
    "give marks a cache of their own in place of L1 [no]", False},
   {"--hardware-mark-cache-size", CACHE_SIZES, parse_number, &hardware_design.mark_cache_size,
    "bytes in it [2048]", False},
   {"--hardware-mark-cache-ways", WAYS, parse_number, &hardware_design.mark_cache_ways,
    "its associativity [8]", False},
   {"--hardware-line-size", "<8..4096>", parse_power, &hardware_design.line_size,
    "bytes in a line of every cache [32]", False},
   {"--hardware-word-size", "<1..64>", parse_power, &hardware_design.word_size,
    "bytes that share a memory mark and a pointer mark [8]", False},
   {"--hardware-page-size", "<1024..1073741824>", parse_power, &hardware_design.page_size,
    "bytes in a page [4096]", False},
   {"--hardware-l1-cycles", CYCLES, parse_number, &hardware_design.l1_cycles,
    "cost of an access [2]", False},
   {"--hardware-l2-cycles", CYCLES, parse_number, &hardware_design.l2_cycles,
    "added by a miss in L1 [10]", False},
   {"--hardware-memory-cycles", CYCLES, parse_number, &hardware_design.memory_cycles,
    "added by a miss in L2 [300]", False},
};

void hardware_add_flags(void) { options_add(flags, sizeof flags / sizeof *flags); }

static void check_cache(const HChar *name, Int size, Int ways) {
   static const HChar message[] = "--hardware-%s-size=%d does not fit %d ways of %d-byte lines.\n"
                                  "It must be %d times a power of two.\n";
   Int line = hardware_design.line_size, set_size = ways * line;
   if (size % set_size == 0 && is_power_of_two(size / set_size))
      return;
   VG_(fmsg)(message, name, size, ways, line, set_size);
   VG_(exit)(1);
}

void hardware_check_flags(void) {
   const Design *design = &hardware_design;
   check_cache("l1", design->l1_size, design->l1_ways);
   check_cache("l2", design->l2_size, design->l2_ways);
   if (design->has_mark_cache)
      check_cache("mark-cache", design->mark_cache_size, design->mark_cache_ways);
}
