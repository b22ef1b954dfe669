/* The --sub-objects flag, and the allowances and descriptions for array members. */
#include "features/members/members.h"

#include "areas/site.h"
#include "base/options.h"
#include "features/members/first_members.h"
#include "features/members/member_areas.h"
#include "features/members/member_markers.h"
#include "instrument/extensions.h"

#include "pub_tool_machine.h"
#include "pub_tool_threadstate.h"

static Int sub_objects;

static void add_flags(void) {
   static const Flag flag = {"--sub-objects",
                             "no|yes",
                             parse_choice,
                             &sub_objects,
                             "check arrays inside structs, in unoptimised code [no]",
                             FLAG_CHANGES_CODE};
   options_add(&flag, 1);
}

static void start(void) {
   static Extension extension = {.choose_service = narrow_for_strings,
                                 .after_run = find_members,
                                 .instrument_marker = instrument_member_marker};
   if (!sub_objects)
      return;
   debuginfo_want_types();
   member_areas_init();
   add_extension(&extension);
}

const Feature members_feature = {.add_flags = add_flags, .start = start};

/* The C library is optimised too, but does not count: it knows nothing of the program's structs. */
Bool is_in_optimised_code(Access *access) {
   (void)access;
   ThreadId tid = VG_(get_running_tid)();
   if (tid == VG_INVALID_THREADID)
      return True;
   Addr ip = VG_(get_IP)(tid);
   Object *object = object_at(ip);
   return !object || (!is_runtime_code(ip) && !is_plain_code(object, ip));
}

Bool leads_back_to_struct(Access *access) {
   return leads_back_to_whole(live_part(access->pointer.mark, AREA_MEMBER), access->pointer.addr);
}

void judge_by_whole(Access *access) { access->pointer.mark = whole_mark(access->pointer.mark); }

static AreaFacts describe(const Member *own, const TableMember *member, Addr struct_start) {
   const Table *table = own->table;
   return (AreaFacts){
      .kind = AREA_MEMBER,
      .has_range = True,
      .range = {struct_start + member->offset, table_type(table, member->type)->size},
      .noun = "member",
      .declaration = {.name = member->name ? table->strings + member->name : "(unnamed)",
                      .function = own->holder->name ? table->strings + own->holder->name
                                                    : "an unnamed struct"},
   };
}

/* Adds to a report the pointer's member, if the access was checked against it, and the member that
   it hits. */
static void survey_members(Pointer pointer, Scene *scene) {
   const Part *area = live_part(pointer.mark, AREA_MEMBER);
   Access access = {.pointer = pointer};
   if (!area || leads_back_to_struct(&access) || is_in_optimised_code(&access))
      return;
   const Member *own = member_of(area);
   Addr struct_start = area->start - own->record->offset;
   scene->own.mark = pointer.mark;
   scene->member = describe(own, own->record, struct_start);
   const TableMember *hit = member_at(own->table, own->holder, (Long)(pointer.addr - struct_start));
   if (hit && hit != own->record)
      scene->member_hit = describe(own, hit, struct_start);
}

/* This needs no `describe`, since describe_mark first turns a member's mark into that of its block
   or variable. */
const AreaClass member_areas = {.survey = survey_members};
