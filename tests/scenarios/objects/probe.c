/* A Valgrind tool for tests, made of taintcheck/objects alone. It answers the requests in probe.h,
   and with --compare-stacks holds record_stack() to the
   core's answer at the start of every block. */
#include "pub_tool_basics.h"
#include "pub_tool_libcbase.h"
#include "pub_tool_libcprint.h"
#include "pub_tool_machine.h"
#include "pub_tool_threadstate.h"
#include "pub_tool_tooliface.h"

#include "amd64/host.h"
#include "core/syscalls.h"
#include "objects/frame_rules.h"
#include "objects/object.h"
#include "objects/unwind.h"
#include "probe.h"

static Bool compares_stacks;
static ULong compared, different;

static void compare_stacks(Addr ip, Addr sp, Addr fp) {
   ThreadId tid = VG_(get_running_tid)();
   UInt ours = record_stack(tid, ip, sp, fp);
   ExeContext *cores = VG_(record_ExeContext)(tid, 0);
   compared++;
   if (ours != VG_(get_ECU_from_ExeContext)(cores) && different++ < 3) {
      VG_(pp_ExeContext)(VG_(get_ExeContext_from_ECU)(ours));
      VG_(umsg)("is for the core\n");
      VG_(pp_ExeContext)(cores);
   }
}

static IRExpr *guest_register(IRSB *block, Int offset) {
   IRTemp value = newIRTemp(block->tyenv, Ity_I64);
   addStmtToIRSB(block, IRStmt_WrTmp(value, IRExpr_Get(offset, Ity_I64)));
   return IRExpr_RdTmp(value);
}

static IRSB *instrument(VgCallbackClosure *closure, IRSB *block, const VexGuestLayout *layout,
                        const VexGuestExtents *extents, const VexArchInfo *host, IRType guest_word,
                        IRType host_word) {
   (void)extents, (void)host, (void)guest_word, (void)host_word;
   FrameRule rule;
   frame_rule_at(closure->readdr, &rule);
   if (!compares_stacks)
      return block;
   IRSB *copy = deepCopyIRSBExceptStmts(block);
   IRExpr *ip = guest_register(copy, layout->offset_IP);
   IRExpr *sp = guest_register(copy, layout->offset_SP);
   IRExpr *fp = guest_register(copy, layout->offset_FP);
   addStmtToIRSB(copy, IRStmt_Dirty(unsafeIRDirty_0_N(0, "compare_stacks", compare_stacks,
                                                      mkIRExprVec_3(ip, sp, fp))));
   for (Int i = 0; i < block->stmts_used; i++)
      addStmtToIRSB(copy, block->stmts[i]);
   return copy;
}

static const Symbol *symbol_in(SymbolList list, Addr addr) {
   for (UInt i = 0; i < list.count; i++)
      if (addr - list.symbols[i].start < list.symbols[i].size)
         return &list.symbols[i];
   return NULL;
}

static UWord answer_about(Object *object, const UWord *request) {
   switch (request[0]) {
   case PROBE_GLOBAL:
      return (UWord)symbol_in(object_globals(object), request[1]);
   case PROBE_THREAD_LOCAL:
      return (UWord)symbol_in(object_thread_locals(object), request[2]);
   case PROBE_TLS_BLOCK:
      return object_tls_block(object, request[2]);
   case PROBE_EXPORTS:
      return object_exports(object, (const HChar *)request[2]);
   case PROBE_STACK_DEPTH:
      return VG_(get_ExeContext_n_ips)(VG_(record_ExeContext)(VG_(get_running_tid)(), 0));
   case PROBE_FRAME_RULE:
      return frame_rule_at(request[1], (FrameRule *)request[2]);
   default:
      return (UWord)object;
   }
}

static Bool answer(ThreadId tid, UWord *request, UWord *result) {
   (void)tid;
   if (!VG_IS_TOOL_USERREQ('O', 'P', request[0]))
      return False;
   Object *object = object_at(request[1]);
   *result = object ? answer_about(object, request) : 0;
   return True;
}

SysRes raw_syscall(UWord number, UWord a, UWord b, UWord c, UWord d) {
   return VG_(mk_SysRes_Success)(system_call(number, a, b, c, d));
}

static void note_mapping(Addr start, SizeT size, Bool read, Bool write, Bool execute, ULong info) {
   (void)read, (void)write, (void)execute, (void)info;
   objects_note_mapping(start, size);
}

static Bool take_option(const HChar *option) {
   compares_stacks = VG_(strcmp)(option, "--compare-stacks") == 0;
   return compares_stacks;
}

static void nothing(void) {}

static void finish(Int exit_code) {
   (void)exit_code;
   if (compares_stacks)
      VG_(umsg)("%llu stacks compared, %llu different\n", compared, different);
}

static void pre_clo_init(void) {
   VG_(details_name)("Probe");
   VG_(details_description)("a test of taintcheck's reader of objects");
   VG_(details_copyright_author)("");
   VG_(details_bug_reports_to)("the taintcheck maintainers");
   VG_(basic_tool_funcs)(nothing, instrument, finish);
   VG_(needs_command_line_options)(take_option, nothing, nothing);
   VG_(needs_client_requests)(answer);
   VG_(track_new_mem_startup)(note_mapping);
   VG_(track_new_mem_mmap)(note_mapping);
   VG_(track_die_mem_munmap)(objects_note_unmapping);
}

VG_DETERMINE_INTERFACE_VERSION(pre_clo_init)
