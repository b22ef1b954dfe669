/* Records and prints errors. First lines follow Memcheck word for word, because CTest and IDEs read
   them. */
#include "report/errors.h"

#include "base/options.h"
#include "objects/dwarf/unloaded.h"
#include "report/error.h"
#include "report/memcheck_flags.h"
#include "report/output.h"
#include "report/scene.h"
#include "report/suppressions.h"

#include "pub_tool_libcbase.h"
#include "pub_tool_libcprint.h"
#include "pub_tool_mallocfree.h"
#include "pub_tool_options.h"
#include "pub_tool_tooliface.h"

static Surveyors surveyors;
HChar *(*describe_unset_bytes)(Range buffer, Addr first, const AreaFacts *holder);

void (*after_report)(const Scene *scene);

static void record(ThreadId tid, ErrorType type, const HChar *name, ErrorDetails details) {
   Bool is_access = type == ERROR_READ || type == ERROR_WRITE || type == ERROR_SYSCALL ||
                    type == ERROR_UNMARKED_READ || type == ERROR_UNMARKED_WRITE;
   name_unloaded_stacks();
   if (is_access && is_ignored_address(details.pointer.addr))
      return;
   /* The suite needs the project's own frame, which may lie far below those of a C++ library. A
      larger --num-callers would slow each malloc down. */
   enum { FRAMES_FOR_SUITE = 48 };
   Int usual_frames = VG_(clo_backtrace_size);
   if (options.is_in_suite)
      VG_(clo_backtrace_size) = VG_MAX(usual_frames, FRAMES_FOR_SUITE);
   VG_(maybe_record_error)(tid, type, details.pointer.addr, name, &details);
   VG_(clo_backtrace_size) = usual_frames;
}

void report_access(ThreadId tid, Pointer pointer, SizeT size, Bool is_write) {
   record(tid, is_write ? ERROR_WRITE : ERROR_READ, NULL,
          (ErrorDetails){.pointer = pointer, .size = size});
}

void report_unmarked_access(ThreadId tid, Pointer pointer, SizeT size, Bool is_write) {
   record(tid, is_write ? ERROR_UNMARKED_WRITE : ERROR_UNMARKED_READ, NULL,
          (ErrorDetails){.pointer = pointer, .size = size});
}

void report_access_because(ThreadId tid, Addr addr, SizeT size, Bool is_write,
                           const HChar *remark) {
   record(tid, is_write ? ERROR_WRITE : ERROR_READ, NULL,
          (ErrorDetails){.pointer = {addr, NO_MARK}, .size = size, .remark = remark});
}

void report_unset_pointer(ThreadId tid, Pointer pointer, SizeT size) {
   record(tid, ERROR_UNSET, NULL, (ErrorDetails){.pointer = pointer, .size = size});
}

void report_unset_address(ThreadId tid, UInt origin, SizeT size) {
   record(tid, ERROR_UNSET, NULL,
          (ErrorDetails){.size = size, .has_origin = True, .origin = origin});
}

void report_unset_condition(ThreadId tid, UInt origin) {
   record(tid, ERROR_UNSET_CONDITION, NULL, (ErrorDetails){.has_origin = True, .origin = origin});
}

void report_unset_free(ThreadId tid, Addr addr, UInt origin) {
   record(tid, ERROR_FREE, NULL,
          (ErrorDetails){.pointer = {addr, NO_MARK}, .has_origin = True, .origin = origin});
}

void report_unset_argument(ThreadId tid, const HChar *parameter, UInt origin) {
   record(tid, ERROR_UNSET_ARGUMENT, parameter,
          (ErrorDetails){.has_origin = True, .origin = origin});
}

void report_unset_buffer(ThreadId tid, const HChar *parameter, Range buffer, Addr first,
                         UInt origin) {
   record(tid, parameter ? ERROR_UNSET_BUFFER : ERROR_UNSET_CLIENT_CHECK, parameter,
          (ErrorDetails){
             .pointer = {first, NO_MARK}, .has_origin = True, .origin = origin, .buffer = buffer});
}

void report_fishy_size(ThreadId tid, const HChar *function, const HChar *argument, SizeT value) {
   record(tid, ERROR_FISHY, function, (ErrorDetails){.size = value, .argument = argument});
}

void report_size_mismatch(ThreadId tid, const HChar *operators, Pointer block, SizeT size) {
   record(tid, ERROR_SIZE_MISMATCH, operators, (ErrorDetails){.pointer = block, .size = size});
}

void report_alignment_mismatch(ThreadId tid, const HChar *operators, Pointer block, SizeT made_with,
                               SizeT given) {
   record(tid, ERROR_ALIGN_MISMATCH, operators,
          (ErrorDetails){.pointer = block, .size = given, .alignment = made_with});
}

void report_invalid_free(ThreadId tid, Pointer pointer) {
   record(tid, ERROR_FREE, NULL, (ErrorDetails){.pointer = pointer});
}

void report_mismatched_free(ThreadId tid, Pointer pointer) {
   record(tid, ERROR_MISMATCH, NULL, (ErrorDetails){.pointer = pointer});
}

void report_syscall(ThreadId tid, const HChar *parameter, Pointer pointer) {
   record(tid, ERROR_SYSCALL, parameter, (ErrorDetails){.pointer = pointer});
}

void report_jump(ThreadId tid, Addr target) {
   record(tid, ERROR_JUMP, NULL, (ErrorDetails){.pointer = {target, NO_MARK}});
}

void report_overlap(ThreadId tid, const HChar *function, Addr to, Addr from, SizeT size) {
   record(tid, ERROR_OVERLAP, function,
          (ErrorDetails){.pointer = {to, NO_MARK}, .size = size, .source = from});
}

void report_illegal_pool(ThreadId tid, Addr addr) {
   record(tid, ERROR_POOL, NULL, (ErrorDetails){.pointer = {addr, NO_MARK}});
}

void report_client_check(ThreadId tid, Pointer pointer) {
   record(tid, ERROR_CLIENT_CHECK, NULL, (ErrorDetails){.pointer = pointer});
}

/* The core has already compared the types and the stacks. */
static Bool are_alike(VgRes resolution, const Error *one, const Error *other) {
   (void)resolution;
   switch ((ErrorType)VG_(get_error_kind)(one)) {
   case ERROR_READ:
   case ERROR_WRITE:
   case ERROR_UNMARKED_READ:
   case ERROR_UNMARKED_WRITE:
      return details_of(one)->size == details_of(other)->size;
   case ERROR_SYSCALL:
   case ERROR_UNSET_ARGUMENT:
   case ERROR_UNSET_BUFFER:
      return VG_(strcmp)(VG_(get_error_string)(one), VG_(get_error_string)(other)) == 0;
   default:
      return True;
   }
}

static UInt complete_details(const Error *error) {
   ErrorDetails *details = VG_(get_error_extra)(error);
   ErrorType type = VG_(get_error_kind)(error);
   if (type == ERROR_OVERLAP || type == ERROR_FISHY || details->loss)
      return sizeof *details;
   Scene *scene = details->scene = VG_(calloc)("taintcheck.scene", 1, sizeof(Scene));
   if (!details->has_origin || details->buffer.size)
      surveyors.of_pointer(details->pointer, scene);
   if (details->has_origin)
      surveyors.of_origin(details->origin, &scene->origin);
   if (details->buffer.size)
      scene->unset_bytes =
         describe_unset_bytes(details->buffer, details->pointer.addr, &scene->there);
   return sizeof *details;
}

static void print_alignment_mismatch(const HChar *operators, const ErrorDetails *details) {
   HChar given[24] = "default-aligned";
   if (details->size)
      VG_(sprintf)(given, "%lu", details->size);
   print_headline("MismatchedAllocateDeallocateAlignment",
                  "Mismatched %s alignment alloc value: %lu dealloc value: %s", operators,
                  details->alignment, given);
}

static void print_first_line(const Error *error) {
   const ErrorDetails *details = details_of(error);
   const HChar *name = VG_(get_error_string)(error);
   switch ((ErrorType)VG_(get_error_kind)(error)) {
   case ERROR_READ:
      print_headline("InvalidRead", "Invalid read of size %lu", details->size);
      break;
   case ERROR_WRITE:
      print_headline("InvalidWrite", "Invalid write of size %lu", details->size);
      break;
   case ERROR_UNMARKED_READ:
      print_headline("InvalidRead", "Invalid read of size %lu through a pointer with no mark",
                     details->size);
      break;
   case ERROR_UNMARKED_WRITE:
      print_headline("InvalidWrite", "Invalid write of size %lu through a pointer with no mark",
                     details->size);
      break;
   case ERROR_UNSET:
      print_headline("UninitValue", "Use of uninitialised value of size 8");
      break;
   case ERROR_UNSET_CONDITION:
      print_headline("UninitCondition",
                     "Conditional jump or move depends on uninitialised value(s)");
      break;
   case ERROR_UNSET_ARGUMENT:
      print_headline("SyscallParam", "Syscall param %ps contains uninitialised byte(s)", name);
      break;
   case ERROR_UNSET_BUFFER:
      print_headline("SyscallParam", "Syscall param %ps points to uninitialised byte(s)", name);
      break;
   case ERROR_UNSET_CLIENT_CHECK:
      print_headline("ClientCheck", "Uninitialised byte(s) found during client check request");
      break;
   case ERROR_FISHY:
      print_headline("FishyValue",
                     "Argument '%s' of function %s has a fishy (possibly negative) value: %ld",
                     details->argument, name, (SSizeT)details->size);
      break;
   case ERROR_SIZE_MISMATCH:
      print_headline("MismatchedAllocateDeallocateSize", "Mismatched %s size value: %lu", name,
                     details->size);
      break;
   case ERROR_ALIGN_MISMATCH:
      print_alignment_mismatch(name, details);
      break;
   case ERROR_LEAK:
      print_loss(details->loss);
      break;
   case ERROR_POOL:
      print_headline("InvalidMemPool", "Illegal memory pool address");
      break;
   case ERROR_CLIENT_CHECK:
      print_headline("ClientCheck", "Unaddressable byte(s) found during client check request");
      break;
   case ERROR_FREE:
      print_headline("InvalidFree", "Invalid free() / delete / delete[] / realloc()");
      break;
   case ERROR_MISMATCH:
      print_headline("MismatchedFree", "Mismatched free() / delete / delete []");
      break;
   case ERROR_SYSCALL:
      print_headline("SyscallParam", "Syscall param %ps points to unaddressable byte(s)", name);
      break;
   case ERROR_JUMP:
      print_headline("InvalidJump", "Jump to the invalid address stated on the next line");
      break;
   case ERROR_OVERLAP:
      print_headline("Overlap",
                     details->size ? "Source and destination overlap in %s(%#lx, %#lx, %lu)"
                                   : "Source and destination overlap in %s(%#lx, %#lx)",
                     name, details->pointer.addr, details->source, details->size);
      break;
   }
}

static void print_error(const Error *error) {
   const ErrorDetails *details = details_of(error);
   print_first_line(error);
   VG_(pp_ExeContext)(VG_(get_error_where)(error));
   if (details->loss)
      print_threads_of_loss(details->loss);
   if (details->scene)
      print_scene(details->pointer.addr, details->scene);
   if (details->remark)
      print_detail("%s", details->remark);
   /* The core prints errors again at exit, when the program's memory has changed, so the extra
      lines are for the first time only. */
   if (after_report && details->scene && !details->scene->has_been_printed) {
      details->scene->has_been_printed = True;
      after_report(details->scene);
   }
}

static void before_printing(const Error *error) { (void)error; }

void errors_register(Surveyors chosen) {
   surveyors = chosen;
   VG_(needs_tool_errors)
   (are_alike, before_printing, print_error, True, complete_details, suppression_recognise,
    suppression_read_extra, suppression_matches, suppression_kind_for, suppression_extra_for,
    suppression_print_use, suppression_count_use);
   VG_(needs_xml_output)();
}
