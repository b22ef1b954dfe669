/* Runs a leak search, and prints what it found in Memcheck's words. */
#include "features/leaks/records.h"

#include "areas/heap/heap.h"
#include "core/stacks.h"
#include "features/leaks/flags.h"
#include "features/leaks/trace.h"
#include "objects/dwarf/unloaded.h"

#include "pub_tool_hashtable.h"
#include "pub_tool_libcbase.h"
#include "pub_tool_libcprint.h"
#include "pub_tool_mallocfree.h"
#include "pub_tool_options.h"

/* The first two fields are the hash table's. */
typedef struct Record {
   struct Record *next;
   UWord key;
   LossRecord loss;
   Bool is_suppressed;
} Record;

LeakTotals leak_totals;
Int leak_resolution = RESOLUTION_HIGH;

static VgHashTable *records;
static SizeT node_count;

static void age_records(void) {
   if (!records)
      records = VG_(HT_construct)("taintcheck.leaks");
   VG_(HT_ResetIter)(records);
   for (Record *record = VG_(HT_Next)(records); record; record = VG_(HT_Next)(records)) {
      record->loss.before = record->loss.now;
      record->loss.now = (Amount){0};
      record->is_suppressed = record->loss.has_resized_block = False;
      record->loss.thread_count = 0;
      if (!record->loss.before.blocks) {
         VG_(HT_remove_at_Iter)(records);
         VG_(free)(record);
      }
   }
}

static Record *record_for(LeakKind kind, UInt stack) {
   UInt depth = leak_resolution == RESOLUTION_LOW ? 2 : 4;
   UInt place = leak_resolution == RESOLUTION_HIGH ? stack : shortened_stack(stack, depth);
   UWord key = (UWord)place * LEAK_KIND_COUNT + kind;
   Record *record = VG_(HT_lookup)(records, key);
   if (!record) {
      record = VG_(malloc)("taintcheck.leaks", sizeof *record);
      *record = (Record){.key = key, .loss = {.kind = kind, .stack = stack}};
      VG_(HT_add_node)(records, record);
   }
   return record;
}

UInt loss_record_count(void) { return node_count ? VG_(HT_count_nodes)(records) : 0; }

const LossRecord *loss_record_numbered(UInt number) {
   VG_(HT_ResetIter)(records);
   const Record *record = VG_(HT_Next)(records);
   while (record->loss.number != number)
      record = VG_(HT_Next)(records);
   return &record->loss;
}

const LossRecord *loss_record_of(Node node) {
   return &record_for(node_states[node].kind, node_stack(node))->loss;
}

static void add_amount(Amount *total, Amount part) {
   total->bytes += part.bytes;
   total->blocks += part.blocks;
   total->indirect_bytes += part.indirect_bytes;
}

static void add_thread(LossRecord *loss, ThreadTag thread) {
   for (UInt index = 0; index < VG_MIN(loss->thread_count, MOST_NAMED_THREADS); index++)
      if (loss->threads[index] == thread)
         return;
   if (loss->thread_count < MOST_NAMED_THREADS)
      loss->threads[loss->thread_count++] = thread;
   else
      loss->thread_count = MOST_NAMED_THREADS + 1;
}

static void record_nodes(UInt heuristics) {
   SizeT *indirect_bytes = VG_(malloc)("taintcheck.leaks", node_limit * sizeof *indirect_bytes);
   trace_nodes(heuristics, indirect_bytes);
   for (Node node = 1; node < node_limit; node++) {
      NodeState state = node_states[node];
      if (!state.exists)
         continue;
      Amount amount = {node_range(node).size, 1,
                       state.kind == LEAK_DEFINITE ? indirect_bytes[node] : 0};
      Record *record = record_for(state.kind, node_stack(node));
      record->loss.has_resized_block |= node_was_resized(node);
      add_thread(&record->loss, node_thread(node));
      add_amount(&record->loss.now, amount);
      add_amount(&leak_totals.by_heuristic[state.heuristic], amount);
   }
   VG_(free)(indirect_bytes);
}

static Int compare(SizeT one, SizeT other) { return (one > other) - (one < other); }

static Int compare_records(const void *one, const void *other) {
   const LossRecord *a = &(*(Record *const *)one)->loss;
   const LossRecord *b = &(*(Record *const *)other)->loss;
   Int order = compare(a->now.bytes + a->now.indirect_bytes, b->now.bytes + b->now.indirect_bytes);
   order = order ? order : compare(a->kind, b->kind);
   order = order ? order : compare(a->now.blocks, b->now.blocks);
   return order ? order : compare(a->stack, b->stack);
}

static Bool is_chosen(const LeakSearch *search, const LossRecord *loss, UInt kinds) {
   Amount now = loss->now;
   Amount before = loss->before;
   if (search->detail != LEAKS_FULL || !(kinds >> loss->kind & 1))
      return False;
   switch (search->choice) {
   case RECORDS_ADDED:
      return now.bytes > before.bytes || now.blocks > before.blocks ||
             now.indirect_bytes > before.indirect_bytes;
   case RECORDS_CHANGED:
      return VG_(memcmp)(&now, &before, sizeof now) != 0;
   case RECORDS_NEW:
      return now.blocks && !before.blocks;
   default:
      return now.blocks > 0;
   }
}

/* The first record to show. A suppressed one does not count towards the limit. */
static UInt first_within_limit(ThreadId tid, const LeakSearch *search, Record **sorted,
                               UInt count) {
   UInt room = search->record_limit;
   if (!room)
      return 0;
   for (; count && room; count--) {
      Record *record = sorted[count - 1];
      if (is_chosen(search, &record->loss, search->shown_kinds)) {
         record->is_suppressed = report_loss(tid, &record->loss, False, False);
         room -= !record->is_suppressed;
      }
   }
   return count;
}

static void report_records(ThreadId tid, const LeakSearch *search) {
   UInt count = 0;
   Record **sorted = (Record **)VG_(HT_to_array)(records, &count);
   if (!count)
      return;
   VG_(ssort)(sorted, count, sizeof(Record *), compare_records);
   UInt first_shown = first_within_limit(tid, search, sorted, count);
   for (UInt index = 0; index < count; index++) {
      LossRecord *loss = &sorted[index]->loss;
      loss->number = index + 1;
      loss->out_of = count;
      loss->shows_change = search->choice != RECORDS_ANY;
      Bool is_shown = index >= first_shown && is_chosen(search, loss, search->shown_kinds);
      Bool is_suppressed =
         sorted[index]->is_suppressed ||
         report_loss(tid, loss, is_shown, is_chosen(search, loss, search->error_kinds));
      add_amount(is_suppressed ? &leak_totals.suppressed : &leak_totals.of_kind[loss->kind],
                 loss->now);
   }
   VG_(free)(sorted);
}

static void print_heuristics(const LeakTotals *before, Bool shows_change) {
   Bool has_heading = False;
   for (Heuristic heuristic = HEURISTIC_STRING; heuristic < HEURISTIC_COUNT; heuristic++) {
      const Amount *old = &before->by_heuristic[heuristic];
      if (!leak_totals.by_heuristic[heuristic].blocks && !(shows_change && old->blocks))
         continue;
      if (!has_heading)
         VG_(umsg)("%22sof which reachable via heuristic:\n", "");
      has_heading = True;
      HChar label[48];
      VG_(sprintf)(label, "%24s%-19s", "", heuristic_name(heuristic));
      print_leak_total(label, leak_totals.by_heuristic[heuristic], shows_change ? old : NULL);
   }
}

static void print_advice(const LeakSearch *search) {
   SizeT blocks = 0;
   for (LeakKind kind = 0; kind < LEAK_KIND_COUNT; kind++)
      blocks += leak_totals.of_kind[kind].blocks;
   const HChar *advice = NULL;
   if (search->detail != LEAKS_FULL && blocks) {
      advice = search->is_from_monitor
                  ? "To see details of leaked memory, give 'full' arg to leak_check"
                  : "Rerun with --leak-check=full to see details of leaked memory";
   } else if (leak_totals.of_kind[LEAK_REACHABLE].blocks &&
              !(search->shown_kinds & 1 << LEAK_REACHABLE)) {
      VG_(umsg)("Reachable blocks (those to which a pointer was found) are not shown.\n");
      advice = search->is_from_monitor
                  ? "To see them, add 'reachable any' args to leak_check"
                  : "To see them, rerun with: --leak-check=full --show-leak-kinds=all";
   }
   if (advice)
      VG_(umsg)("%s\n", advice);
}

static void print_summary(const LeakSearch *search, const LeakTotals *before) {
   Bool shows_change = search->choice != RECORDS_ANY;
   VG_(umsg)("LEAK SUMMARY:\n");
   for (Int kind = LEAK_DEFINITE; kind >= LEAK_REACHABLE; kind--)
      print_leak_total(leak_wordings[kind].phrase, leak_totals.of_kind[kind],
                       shows_change ? &before->of_kind[kind] : NULL);
   print_heuristics(before, shows_change);
   print_leak_total("suppressed", leak_totals.suppressed,
                    shows_change ? &before->suppressed : NULL);
   print_advice(search);
   VG_(umsg)("\n");
}

void leaks_search(ThreadId tid, const LeakSearch *search) {
   name_unloaded_stacks();
   LeakTotals before = leak_totals;
   leak_totals = (LeakTotals){0};
   leak_search_count++;
   age_records();
   node_count = nodes_collect();
   if (node_count)
      record_nodes(search->heuristics);
   report_records(tid, search);

   if (!search->is_from_monitor && (VG_(clo_verbosity) == 0 || VG_(clo_xml)))
      return;
   if (node_count)
      print_summary(search, &before);
   else
      VG_(umsg)("All heap blocks were freed -- no leaks are possible\n\n");
}

static void print_heap_summary(void) {
   HeapTotals heap = heap_totals;
   if (chunk_source.add_to_totals)
      chunk_source.add_to_totals(&heap);
   VG_(umsg)("HEAP SUMMARY:\n");
   VG_(umsg)
   ("    in use at exit: %'llu bytes in %'llu blocks\n", heap.live_bytes, heap.live_blocks);
   VG_(umsg)("  total heap usage: %'llu allocs, %'llu frees, ", heap.allocations, heap.frees);
   VG_(umsg)("%'llu bytes allocated\n\n", heap.bytes_allocated);
}

void leaks_finish(void) {
   enum { MAIN_THREAD = 1 };
   Bool has_summary = VG_(clo_verbosity) > 0 && !VG_(clo_xml);
   LeakSearch search = search_from_flags();
   if (heap_is_unchecked && !chunk_source.add_to_totals) {
      if (has_summary)
         VG_(umsg)("The heap was not checked, for errors or for leaks.\n\n");
      return;
   }
   if (has_summary)
      print_heap_summary();
   if (is_final_search_wanted())
      leaks_search(MAIN_THREAD, &search);
   else if (has_summary)
      VG_(umsg)("For a detailed leak analysis, rerun with: --leak-check=full\n\n");
}
