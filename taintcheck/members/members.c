/* The flag, and what verdicts and reports need to know of a member. */
#include "members/members.h"

#include "areas/site.h"
#include "members/member_areas.h"
#include "options.h"

#include "pub_tool_machine.h"
#include "pub_tool_threadstate.h"

Int sub_objects;

void members_add_flags(void) {
   static const Flag flag = {"--sub-objects",
                             "no|yes",
                             parse_choice,
                             &sub_objects,
                             "check arrays inside structs, in unoptimised code [no]",
                             False};
   options_add(&flag, 1);
}

void members_init(void) {
   if (!sub_objects)
      return;
   debuginfo_want_types();
   member_areas_init();
}

/* An optimiser folds container_of into the access, where it looks like an overrun. The runtime's
   functions know nothing of the program's structs. */
static Bool is_running_unknown_code(void) {
   ThreadId tid = VG_(get_running_tid)();
   if (tid == VG_INVALID_THREADID)
      return True;
   Addr ip = VG_(get_IP)(tid);
   Object *object = object_at(ip);
   return !object || (!object->is_runtime && !is_plain_code(object, ip));
}

Mark find_mark_to_judge(Pointer pointer) {
   const MemberArea *area = live_member_area(pointer.mark);
   if (area && !leads_back_to_whole(area, pointer.addr) && !is_running_unknown_code())
      return pointer.mark;
   return find_whole_mark(pointer.mark);
}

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

void survey_members(Pointer pointer, Scene *scene) {
   const MemberArea *area = live_member_area(mark_to_judge(pointer));
   if (!area)
      return;
   const Member *own = area->member;
   Addr struct_start = area->start - own->record->offset;
   scene->own.mark = pointer.mark;
   scene->member = describe(own, own->record, struct_start);
   const TableMember *hit = member_at(own->table, own->holder, (Long)(pointer.addr - struct_start));
   if (hit && hit != own->record)
      scene->member_hit = describe(own, hit, struct_start);
}
