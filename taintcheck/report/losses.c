/* Prints the results of a leak search. These lines follow Memcheck word for word, because CTest and
   IDEs read them. */
#include "report/losses.h"

#include "core/stacks.h"
#include "report/error.h"
#include "report/output.h"

#include "pub_tool_libcbase.h"
#include "pub_tool_libcprint.h"

const LeakWording leak_wordings[LEAK_KIND_COUNT] = {
   [LEAK_REACHABLE] = {"reachable", "still reachable", "Leak_StillReachable"},
   [LEAK_POSSIBLE] = {"possible", "possibly lost", "Leak_PossiblyLost"},
   [LEAK_INDIRECT] = {"indirect", "indirectly lost", "Leak_IndirectlyLost"},
   [LEAK_DEFINITE] = {"definite", "definitely lost", "Leak_DefinitelyLost"},
};

UInt leak_search_count;

/* Such as "1,024" or "1,024 (+16)". */
typedef struct {
   HChar text[64];
} Figure;

static Figure figure(SizeT now, SizeT before, Bool shows_change) {
   Figure result;
   if (!shows_change)
      VG_(sprintf)(result.text, "%'lu", now);
   else if (now >= before)
      VG_(sprintf)(result.text, "%'lu (+%'lu)", now, now - before);
   else
      VG_(sprintf)(result.text, "%'lu (-%'lu)", now, before - now);
   return result;
}

Bool report_loss(ThreadId tid, const LossRecord *record, Bool is_shown, Bool is_error) {
   ErrorDetails details = {.loss = record};
   ExeContext *stack = stack_by_number(record->stack);
   return VG_(unique_error)(tid, ERROR_LEAK, 0, NULL, &details,
                            stack ? stack : VG_(null_ExeContext)(), is_shown, False, is_error);
}

void print_loss(const LossRecord *record) {
   Amount now = record->now;
   Amount before = record->before;
   Bool shows_change = record->shows_change;
   SizeT total = now.bytes + now.indirect_bytes;
   HChar text[400];
   HChar *end = text;
   end += VG_(sprintf)(end, "%s",
                       figure(total, before.bytes + before.indirect_bytes, shows_change).text);
   if (now.indirect_bytes)
      end += VG_(sprintf)(end, " (%s direct, %s indirect)",
                          figure(now.bytes, before.bytes, shows_change).text,
                          figure(now.indirect_bytes, before.indirect_bytes, shows_change).text);
   end += VG_(sprintf)(end, " bytes in %s blocks are %s",
                       figure(now.blocks, before.blocks, shows_change).text,
                       leak_wordings[record->kind].phrase);
   VG_(sprintf)(end, " in loss record %'u of %'u", record->number, record->out_of);
   print_leak_headline(leak_wordings[record->kind].xml_kind, text, total, now.blocks);
}

void print_threads_of_loss(const LossRecord *record) {
   if (!program_has_threads || !record->thread_count)
      return;
   HChar text[MOST_NAMED_THREADS * (sizeof(ThreadName) + 2)];
   HChar *end = text;
   for (UInt index = 0; index < VG_MIN(record->thread_count, MOST_NAMED_THREADS); index++)
      end +=
         VG_(sprintf)(end, "%s%s", index ? ", " : "", name_of_thread(record->threads[index]).text);
   print_detail("%s alloc'd by %s%s", record->now.blocks == 1 ? "Block was" : "Blocks were", text,
                record->thread_count > MOST_NAMED_THREADS ? " and others" : "");
}

void print_leak_total(const HChar *label, Amount now, const Amount *before) {
   Figure bytes = figure(now.bytes, before ? before->bytes : 0, before != NULL);
   Figure blocks = figure(now.blocks, before ? before->blocks : 0, before != NULL);
   /* The core's printf cuts a string that is longer than its field. */
   VG_(umsg)(VG_(strlen)(label) < 18 ? "%18s" : "%s", label);
   VG_(umsg)(": %s bytes in %s blocks\n", bytes.text, blocks.text);
}
