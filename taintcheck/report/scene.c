/* Prints where an address lies. The line about a block follows Memcheck word for word, because
   tools read it. */
#include "report/scene.h"

#include "report/output.h"

#include "pub_tool_debuginfo.h"
#include "pub_tool_execontext.h"
#include "pub_tool_libcbase.h"
#include "pub_tool_libcprint.h"
#include "pub_tool_xarray.h"

#include "pub_tool_addrinfo.h" /* needs those above */

const HChar hole_remark[] = "The program has declared this address inaccessible";

typedef struct {
   HChar text[1024];
} Phrase;

static PRINTF_CHECK(2, 3) void append(Phrase *phrase, const HChar *format, ...) {
   va_list arguments;
   va_start(arguments, format);
   SizeT used = VG_(strlen)(phrase->text);
   VG_(vsnprintf)(phrase->text + used, (Int)(sizeof phrase->text - used), format, arguments);
   va_end(arguments);
}

MarkName name_of_mark(Mark mark) {
   MarkName name;
   VG_(sprintf)(name.text, "%u.%u", entry_of(mark), generation_of(mark));
   return name;
}

static void append_distance(Phrase *phrase, Addr addr, Range range) {
   if (addr < range.start)
      append(phrase, "%'lu bytes before ", range.start - addr);
   else if (addr - range.start < range.size)
      append(phrase, "%'lu bytes inside ", addr - range.start);
   else
      append(phrase, "%'lu bytes after ", addr - range.start - range.size);
}

static void append_identity(Phrase *phrase, const AreaFacts *area, Bool is_another) {
   const HChar *article = VG_(strchr)("aeiou", area->noun[0]) ? "an" : "a";
   if (area->declaration.name)
      append(phrase, "%s \"%.300s\"", area->noun, area->declaration.name);
   else
      append(phrase, "%s %s", is_another ? "another" : article, area->noun);
   if (area->has_range || area->range.size)
      append(phrase, " of size %'lu", area->range.size);
}

static void append_origin(Phrase *phrase, const AreaFacts *area) {
   const Declaration *declaration = &area->declaration;
   if (area->ended_by)
      append(phrase, " unmapped by %s", area->ended_by);
   else if (area->kind == AREA_MAPPING && area->is_dead)
      append(phrase, " that was unmapped long ago");
   else if (area->made_by)
      append(phrase, " made by %s", area->made_by);
   else if (area->freed_at)
      append(phrase, " free'd");
   else if (area->allocated_at)
      append(phrase, " alloc'd");
   else if (area->is_dead && !area->ending)
      append(phrase, " that was free'd long ago");

   if (declaration->function)
      append(phrase, " in %.300s", declaration->function);
   if (declaration->file)
      append(phrase, ", declared at %.200s:%u", declaration->file, declaration->line);
   else if (area->object)
      append(phrase, " (in %.200s)", area->object);
}

static void print_threads(const AreaFacts *area) {
   if (!program_has_threads || !area->allocated_at)
      return;
   Phrase phrase = {""};
   append(&phrase, area->made_by ? "Mapping was made by %s" : "Block was alloc'd by %s",
          name_of_thread(area->allocated_by).text);
   if (area->freed_at)
      append(&phrase, area->made_by ? ", and unmapped by %s" : ", and free'd by %s",
             name_of_thread(area->freed_by).text);
   print_detail("%s", phrase.text);
}

void print_area(const HChar *subject, Addr addr, const AreaFacts *area, Bool is_another) {
   Phrase phrase = {""};
   if (area->has_range)
      append_distance(&phrase, addr, area->range);
   else
      append(&phrase, "reached through a pointer to ");
   append_identity(&phrase, area, is_another);
   append_origin(&phrase, area);
   print_detail("%s %ps", subject, phrase.text);

   if (area->freed_at) {
      print_stack(area->freed_at);
      print_detail(area->made_by ? "Mapping was made at" : "Block was alloc'd at");
   }
   print_stack(area->allocated_at);
   if (area->file)
      print_detail("Mapping %s of the file %ps", area->is_dead ? "was" : "is", area->file);
   print_threads(area);
   if (area->is_dead && area->ending_line)
      print_detail("%s at %ps:%u", area->ending, area->declaration.file, area->ending_line);
   else if (area->is_dead && area->ending)
      print_detail("%s", area->ending);
}

static void print_plain_address(Addr addr) {
   if (addr >= HEAP_START) {
      print_detail("Address 0x%lx is not stack'd, malloc'd or (recently) free'd", addr);
      return;
   }
   AddrInfo info = {.tag = Addr_Undescribed};
   VG_(describe_addr)(VG_(current_DiEpoch)(), addr, &info);
   VG_(pp_addrinfo_mc)(addr, &info, False);
   VG_(clear_addrinfo)(&info);
}

static void print_marks(Addr addr, const Scene *scene) {
   const AreaFacts *there = &scene->there;
   Bool is_marked = there->mark && !there->is_dead && range_holds(there->range, addr, 1);
   if (scene->own.mark == there->mark && is_marked) {
      print_detail("The pointer has mark %s, and so has the memory up to the end of that area",
                   name_of_mark(there->mark).text);
      return;
   }
   Phrase phrase = {"The pointer has "};
   if (scene->own.mark)
      append(&phrase, "mark %s", name_of_mark(scene->own.mark).text);
   else
      append(&phrase, "no mark");
   if (is_marked)
      append(&phrase, ", the memory has mark %s", name_of_mark(there->mark).text);
   else
      append(&phrase, ", the memory has no mark");
   print_detail("%s", phrase.text);
}

static void print_container(const HChar *subject, Addr addr, const ContainerFacts *container) {
   Phrase phrase = {""};
   SizeT unit = container->element_size ? container->element_size : 1;
   const HChar *bytes = container->element_size ? "" : " bytes";
   if (container->is_at_fault) {
      append_distance(&phrase, addr, container->elements);
      append(&phrase, "the elements of ");
   }
   append(&phrase, container->name ? "%.400s \"%s\"" : "a %.400s", container->type,
          container->name);
   append(&phrase, ", which has size %'lu%s", container->size / unit, bytes);
   if (container->has_capacity)
      append(&phrase, " and capacity %'lu%s", container->capacity / unit, bytes);
   print_detail("%s %ps", subject, phrase.text);
}

static void print_areas(Addr addr, const Scene *scene, Bool shows_marks) {
   const AreaFacts *own = &scene->own;
   const AreaFacts *there = &scene->there;
   HChar subject[40];
   VG_(sprintf)(subject, "Address 0x%lx is", addr);
   if (!own->kind && !there->kind) {
      print_plain_address(addr);
      return;
   }
   Bool is_own_memory = !own->is_dead && own->has_range && range_holds(own->range, addr, 1);
   /* A pool's chunk tells the user more than the block or variable that holds the pool. */
   Bool is_cut_from_own = is_own_memory && there->kind == AREA_CHUNK;
   if (scene->member.kind) {
      print_area(subject, addr, &scene->member, False);
      if (scene->member_hit.kind)
         print_area("It lands", addr, &scene->member_hit, False);
      VG_(strcpy)(subject, "It is");
   }
   if (scene->container.is_at_fault) {
      print_container(subject, addr, &scene->container);
      VG_(strcpy)(subject, "It is");
   }
   print_area(subject, addr, own->kind && !is_cut_from_own ? own : there, False);
   if (scene->container.type && !scene->container.is_at_fault)
      print_container("The pointer came from", addr, &scene->container);
   if (own->kind && there->kind && !is_own_memory)
      print_area("It lands", addr, there, own->kind == there->kind);
   if (shows_marks && (!own->mark || !is_own_memory || own->mark == there->mark))
      print_marks(addr, scene);
}

static void print_all(Addr addr, const Scene *scene, Bool shows_marks) {
   Bool is_in_hole = scene->there.ending == hole_remark;
   print_areas(addr, scene, shows_marks && !is_in_hole);
   if (is_in_hole && !scene->own.is_dead)
      print_detail("%s", hole_remark);
}

/* The first line is the one that Memcheck prints under --track-origins=yes. */
static void print_origin(const OriginFacts *origin) {
   print_detail("Uninitialised value was created by %s", origin->maker);
   print_stack(origin->stack);
   if (program_has_threads && origin->is_block)
      print_threads(&(AreaFacts){.allocated_at = origin->stack,
                                 .allocated_by = thread_of_stack(origin->stack)});
   if (!origin->local.kind)
      return;
   Phrase phrase = {""};
   append_identity(&phrase, &origin->local, False);
   append_origin(&phrase, &origin->local);
   print_detail("It comes from %ps", phrase.text);
}

void print_scene(Addr addr, const Scene *scene) {
   if (scene->unset_bytes) {
      print_whereabouts(addr, scene);
      print_detail("%ps", scene->unset_bytes);
   }
   if (scene->origin.maker) {
      print_origin(&scene->origin);
      return;
   }
   print_all(addr, scene, True);
   const Object *object = scene->there.kind ? NULL : object_at(addr);
   if (object && !object->has_symtab && !object->is_runtime && addr >= object->data_start)
      print_detail("%ps is stripped, so its globals have no names or bounds. Keep its symbols, or "
                   "name its debug file's folder with --extra-debuginfo-path",
                   object->path);
}

void print_whereabouts(Addr addr, const Scene *scene) { print_all(addr, scene, False); }
