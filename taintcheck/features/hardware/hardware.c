/* Builds the hardware model that the flags describe, and prints its figures when the program
   ends. */
#include "features/hardware/hardware.h"

#include "features/hardware/flags.h"
#include "instrument/extensions.h"
#include "marks/address_space.h"

#include "pub_tool_libcprint.h"

#define say VG_(umsg)

Model hardware;

static void start(void) {
   static Extension extension = {.choose_service = hardware_observe_service,
                                 .before_block = hardware_observe_block,
                                 .sees_each_instruction = True,
                                 .is_safe_to_cache = True};
   if (!hardware_is_modelled)
      return;
   hardware_check_flags();
   model_init(&hardware, &hardware_design, HEAP_END, reserve_table);
   add_extension(&extension);
}

static void print_design(const Design *design) {
   say("HARDWARE MODEL:\n");
   say("  L1 %'d bytes %d-way, L2 %'d bytes %d-way, ", design->l1_size, design->l1_ways,
       design->l2_size, design->l2_ways);
   if (design->has_mark_cache)
      say("mark cache %'d bytes %d-way\n", design->mark_cache_size, design->mark_cache_ways);
   else
      say("no mark cache\n");
   say("  %d-byte lines, %d-byte words, %'d-byte pages; %d, %d and %d cycles\n", design->line_size,
       design->word_size, design->page_size, design->l1_cycles, design->l2_cycles,
       design->memory_cycles);
}

static void print_misses(const Machine *machine) {
   say(" %'14llu %'14llu %'13llu", machine->data.l1_misses,
       machine->lookups.l1_misses + machine->writes.l1_misses,
       machine->data.l2_misses + machine->lookups.l2_misses + machine->writes.l2_misses);
}

static void print_cost(UInt marks, const HChar *scheme, const Machine *machine) {
   ULong base = total_cycles(&hardware, &hardware.plain);
   Long extra = (Long)(total_cycles(&hardware, machine) - base);
   say("  %5u %-9s", marks, scheme);
   print_misses(machine);
   say(" %'15lld %7.2f%%\n", extra, base ? 100.0 * (double)extra / (double)base : 0.0);
}

static void print_costs(void) {
   say("  marks scheme    L1 data misses L1 mark misses     L2 misses    extra cycles overhead\n");
   say("   none %-9s", "");
   print_misses(&hardware.plain);
   say("\n");
   for (UInt index = 0; index < MARK_COUNTS; index++) {
      print_cost(mark_counts[index], "per-word", &hardware.per_word[index]);
      print_cost(mark_counts[index], "two-grain", &hardware.two_grain[index]);
   }
}

static void print_writing(void) {
   say("  Of that, writing memory marks at %'llu allocations and frees:\n", hardware.markings);
   say("  marks  per-word stores          cycles  two-grain stores          cycles\n");
   for (UInt index = 0; index < MARK_COUNTS; index++) {
      const Machine *words = &hardware.per_word[index], *pages = &hardware.two_grain[index];
      say("  %5u %'16llu %'15llu %'17llu %'15llu\n", mark_counts[index], words->writes.accesses,
          writing_cycles(words), pages->writes.accesses, writing_cycles(pages));
   }
   say("  Two-grain: %'llu stores to the page table, %'llu pages split\n", hardware.pages_written,
       hardware.pages_split);
}

static void print_figures(void) {
   if (!hardware_is_modelled)
      return;
   print_design(&hardware_design);
   say("  Without marks: %'llu instructions, %'llu data accesses, %'llu cycles\n\n",
       hardware.instructions, hardware.plain.data.accesses,
       total_cycles(&hardware, &hardware.plain));
   print_costs();
   say("\n");
   print_writing();
   say("\n");
}

const Feature hardware_feature = {
   .add_flags = hardware_add_flags, .start = start, .finish = print_figures};
