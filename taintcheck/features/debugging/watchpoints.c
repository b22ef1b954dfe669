/* Makes gdb's watchpoints work. The core keeps them, and must be told of each access to one. */
#include "amd64/instruction.h"
#include "amd64/registers.h"
#include "base/range.h"
#include "check/verdict.h"
#include "core/debugger.h"
#include "core/translation.h"
#include "features/debugging/debugging.h"
#include "instrument/builder.h"
#include "instrument/extensions.h"
#include "instrument/prepare.h"
#include "services/services.h"

#include "pub_tool_gdbserver.h"
#include "pub_tool_mallocfree.h"
#include "pub_tool_options.h"
#include "pub_tool_threadstate.h"
#include "pub_tool_xarray.h"

typedef struct {
   Range range;
   PointKind kind;
} Watch;

/* A debugger is expected, or has set a breakpoint or a watchpoint. */
static Bool is_debugging;
static XArray *watches;

/* Generated code reads these. */
static UWord watch_count;
/* A watched address was written, so the block must end after this instruction. */
static UWord has_written;
/* A replaced function or a system call is running, and has hit no watchpoint yet. */
static UWord is_in_native;

/* For each thread, a watched byte that its system call may write, or 0. */
static Addr *pending_writes;
static Bool is_in_syscall;

static void tell_core(Addr start, SizeT size, AccessKind kind) {
   if (kind == ACCESS_READ)
      VG_(is_watched)(read_watchpoint, start, (Int)size);
   else
      has_written |= VG_(is_watched)(write_watchpoint, start, (Int)size);
}

/* The first byte of the access that is watched for its kind, or 0. */
static Addr watched_byte(Range access, AccessKind kind) {
   for (UWord index = 0; index < watch_count; index++) {
      const Watch *watch = VG_(indexXA)(watches, (Word)index);
      Addr first = VG_MAX(access.start, watch->range.start);
      if (watch->kind != (kind == ACCESS_READ ? write_watchpoint : read_watchpoint) &&
          range_holds(access, first, 1) && range_holds(watch->range, first, 1))
         return first;
   }
   return 0;
}

static void on_access(Addr start, UWord unused, UWord shape) {
   (void)unused;
   is_in_native = False;
   Addr watched = watched_byte((Range){start, size_in_shape(shape)}, shape & 1);
   if (watched)
      tell_core(watched, 1, shape & 1);
}

/* Called for memory that a replaced function or the kernel is about to touch for the program. */
static void on_native_access(Addr start, SizeT size, AccessKind kind) {
   Addr watched = is_in_native ? watched_byte((Range){start, size}, kind) : 0;
   if (!watched)
      return;
   is_in_native = False;
   if (is_in_syscall && kind == ACCESS_WRITE)
      pending_writes[VG_(get_running_tid)()] = watched;
   else
      tell_core(watched, 1, kind);
}

static void before_native(UWord is_syscall) {
   is_in_native = True;
   is_in_syscall = is_syscall;
}

/* A system call may block, so its write is reported only once it has returned. */
static void after_native(void) {
   Addr *pending = &pending_writes[VG_(get_running_tid)()];
   is_in_native = False;
   if (*pending)
      tell_core(*pending, 1, ACCESS_WRITE);
   *pending = 0;
}

static IRExpr *is_set(IRSB *out, const UWord *flag) {
   return binary(out, Iop_CmpNE64, load(out, Ity_I64, word((Addr)flag)), word(0));
}

static void call_if_watching(IRSB *out, void *function, IRExpr *first, UWord constant) {
   call_aside(out, is_set(out, &watch_count), function, first, word(0), constant);
}

static void watch_access(IRSB *out, IRExpr *address, SizeT size, AccessKind kind, IRExpr *guard) {
   IRExpr *watched = guard ? choose(out, guard, address, word(0)) : address;
   call_if_watching(out, on_access, watched, access_shape(size, kind));
}

static Bool is_load(const IRStmt *statement) {
   return statement->tag == Ist_WrTmp && statement->Ist.WrTmp.data->tag == Iex_Load;
}

static void watch_read(IRSB *out, const IRStmt *statement) {
   if (is_load(statement)) {
      const IRExpr *read = statement->Ist.WrTmp.data;
      watch_access(out, read->Iex.Load.addr, sizeofIRType(read->Iex.Load.ty), ACCESS_READ, NULL);
   } else if (statement->tag == Ist_LoadG) {
      const IRLoadG *read = statement->Ist.LoadG.details;
      watch_access(out, read->addr, size_of(out, read->alt), ACCESS_READ, read->guard);
   } else if (statement->tag == Ist_Dirty && statement->Ist.Dirty.details->mFx == Ifx_Read) {
      const IRDirty *call = statement->Ist.Dirty.details;
      watch_access(out, call->mAddr, call->mSize, ACCESS_READ, call->guard);
   }
}

/* Returns whether the statement writes. */
static Bool watch_write(IRSB *out, const IRStmt *statement) {
   if (statement->tag == Ist_Store) {
      SizeT size = size_of(out, statement->Ist.Store.data);
      watch_access(out, statement->Ist.Store.addr, size, ACCESS_WRITE, NULL);
   } else if (statement->tag == Ist_StoreG) {
      const IRStoreG *write = statement->Ist.StoreG.details;
      watch_access(out, write->addr, size_of(out, write->data), ACCESS_WRITE, write->guard);
   } else if (statement->tag == Ist_CAS) {
      const IRCAS *swap = statement->Ist.CAS.details;
      SizeT size = size_of(out, swap->dataLo) * (swap->dataHi ? 2 : 1);
      watch_access(out, swap->addr, size, ACCESS_WRITE, NULL);
   } else if (statement->tag == Ist_Dirty && statement->Ist.Dirty.details->mFx > Ifx_Read) {
      const IRDirty *call = statement->Ist.Dirty.details;
      watch_access(out, call->mAddr, call->mSize, ACCESS_WRITE, call->guard);
   } else {
      return False;
   }
   return True;
}

/* The core stops for gdb only at the start of the next block, which could be many lines further on.
   So we leave the block right after the write. */
static void leave_if_written(IRSB *out, Addr ip) {
   IRExpr *must_leave = is_set(out, &has_written);
   addStmtToIRSB(out, IRStmt_Exit(must_leave, Ijk_Boring, IRConst_U64(ip), REGISTER(RIP)));
}

static void start_block(IRSB *out) {
   addStmtToIRSB(out, IRStmt_Store(Iend_LE, word((Addr)&has_written), word(False)));
   call_if_watching(out, after_native, word(0), 0);
}

static Bool is_service_at(Addr ip, const IRStmt *statement) {
   return statement->tag == Ist_Dirty && has_registers(statement->Ist.Dirty.details) &&
          service_number_at(ip) != NO_SERVICE;
}

static void watch_statement(IRSB *out, const IRStmt *statement, Addr ip) {
   static Bool may_have_written;
   if (statement->tag == Ist_IMark) {
      if (!ip)
         start_block(out);
      else if (may_have_written)
         leave_if_written(out, statement->Ist.IMark.addr);
      may_have_written = False;
   } else if (is_service_at(ip, statement)) {
      call_if_watching(out, before_native, word(False), 0);
      may_have_written = True;
   } else {
      /* VEX does not update RIP where it has unrolled a loop or followed a jump. */
      if (statement->tag == Ist_Store || is_load(statement))
         addStmtToIRSB(out, IRStmt_Put(REGISTER(RIP), word(ip)));
      watch_read(out, statement);
      may_have_written |= watch_write(out, statement);
   }
}

static void watch_end_of_block(IRSB *out, Addr ip) {
   (void)ip;
   if (out->jumpkind == Ijk_Sys_syscall)
      call_if_watching(out, before_native, word(True), 0);
}

/* Costs speed, as the guest state must be exact wherever gdb may look. */
static void start_debugging(void) {
   static Extension extension = {.before_statement = watch_statement,
                                 .after_block = watch_end_of_block,
                                 .sees_each_instruction = True};
   add_extension(&extension);
   is_debugging = True;
   watches = VG_(newXA)(VG_(malloc), "taintcheck.watches", VG_(free), sizeof(Watch));
   pending_writes = VG_(calloc)("taintcheck.watches", VG_N_THREADS, sizeof *pending_writes);
   VG_(clo_px_file_backed) = VexRegUpdAllregsAtEachInsn;
}

/* A breakpoint starts debugging too, so that the block in which it stops is already instrumented
   for watchpoints. */
void on_debugger_point(void) {
   if (!is_debugging) {
      start_debugging();
      discard_all_translations();
   }
}

/* Inserting twice and removing what is not there are both allowed. */
static Bool change_watch(PointKind kind, Bool inserts, Addr start, SizeT size) {
   for (Word index = VG_(sizeXA)(watches); index--;) {
      const Watch *watch = VG_(indexXA)(watches, index);
      if (watch->kind == kind && watch->range.start == start && watch->range.size == size)
         VG_(removeIndexXA)(watches, index);
   }
   if (inserts)
      VG_(addToXA)(watches, &(Watch){{start, size}, kind});
   watch_count = VG_(sizeXA)(watches);
   set_access_observer(watch_count ? on_native_access : NULL);
   return True;
}

void watchpoints_register(void) { VG_(needs_watchpoint)(change_watch); }

void watchpoints_init(void) {
   if (VG_(clo_vgdb) == VGDB_FULL ||
       (VG_(clo_vgdb) == VGDB_YES && VG_(clo_vgdb_error) != VGDB_ERROR_NEVER)) {
      start_debugging();
      VG_(clo_vex_control).iropt_register_updates_default = VexRegUpdAllregsAtEachInsn;
   }
}
