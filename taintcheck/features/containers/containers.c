/* The --check-containers flag, and what a report says about a container. */
#include "features/containers/containers.h"

#include "base/options.h"
#include "features/containers/element_areas.h"
#include "features/containers/methods.h"
#include "features/containers/returns.h"
#include "features/holders/names.h"

#include "pub_tool_mallocfree.h"
#include "pub_tool_options.h"

static Int is_on = True;

static void add_flags(void) {
   static const Flag flag = {"--check-containers",
                             "no|yes",
                             parse_choice,
                             &is_on,
                             "check the sizes of C++ containers, in unoptimised code [yes]",
                             FLAG_CHANGES_CODE};
   options_add(&flag, 1);
}

static void start(void) {
   if (!is_on)
      return;
   /* A method must start a block. */
   VG_(clo_vex_control).guest_chase = False;
   methods_init();
   add_extension(&container_extension);
}

const Feature containers_feature = {.add_flags = add_flags, .start = start};

static const HChar *name_of(const ElementArea *area) {
   HChar name[256];
   AreaFacts variable = describe_address(area->container.addr);
   /* A view is passed by value, and the one that was indexed may be gone. */
   if (!variable.declaration.name || variable.kind == AREA_CHUNK ||
       mark_state(area->container.mark) == MARK_IS_DEAD)
      return NULL;
   Range container = {area->container.addr, area->type->size};
   return name_container_in_variable(&variable, container, name, sizeof name)
             ? VG_(strdup)("taintcheck.containers", name)
             : NULL;
}

static void survey_container(Pointer pointer, Scene *scene) {
   const Part *part = live_part(pointer.mark, AREA_ELEMENTS);
   if (!part)
      return;
   const ElementArea *area = element_area_of(part);
   const TableContainer *type = area->type;
   SizeT fixed_size = part->shape >> SHAPE_SIZE_SHIFT;
   Contents contents = {.elements = {part->start, fixed_size}, .size = fixed_size};
   const Method *method = method_at(area->method);
   if (!method || (can_change_size(type) && !read_again(part, &contents)))
      return;
   Range whole = range_of(part->whole), elements = contents.elements;
   Bool is_inside = range_holds(elements, pointer.addr, 1);
   scene->container = (ContainerFacts){
      .type = method->type_name,
      .elements = {elements.start, elements.size - (is_string(type) ? type->element_size : 0)},
      .size = contents.size,
      .capacity = contents.capacity,
      .has_capacity = can_change_size(type) && !is_deque(type),
      .is_at_fault =
         range_holds(whole, pointer.addr, 1) && (!is_inside || end_of(elements) < end_of(whole))};
   scene->container.element_size = element_size_for(area->method);
   scene->container.name = name_of(area);
   if (scene->container.is_at_fault)
      scene->own.mark = pointer.mark;
}

/* This needs no `describe`, since describe_mark first turns a part's mark into that of its whole.
 */
const AreaClass element_areas = {.survey = survey_container};
