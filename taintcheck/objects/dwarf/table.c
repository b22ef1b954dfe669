/* Checks and searches the layout helper's table, which is trusted no more than its input. */
#include "objects/dwarf/table.h"

#include "base/search.h"

/* No address of a program is higher, so adding a size to one cannot wrap. */
#define ADDRESS_LIMIT (1ULL << 56)

size_t table_record_size(TablePart part) {
   static const size_t sizes[PART_COUNT] = {
      [PART_STRINGS] = 1,
      [PART_FUNCTIONS] = sizeof(TableFunction),
      [PART_RANGES] = sizeof(TableRange),
      [PART_VARIABLES] = sizeof(TableVariable),
      [PART_SCOPES] = sizeof(TableScope),
      [PART_NOTES] = sizeof(TableNote),
      [PART_GLOBALS] = sizeof(TableGlobal),
      [PART_THREAD_LOCALS] = sizeof(TableGlobal),
      [PART_DYNAMIC_ARRAYS] = sizeof(TableDynamicArray),
      [PART_CONTAINERS] = sizeof(TableContainer),
      [PART_TYPES] = sizeof(TableType),
      [PART_MEMBERS] = sizeof(TableMember),
      [PART_FILES] = sizeof(TableFile),
      [PART_LINES] = sizeof(TableLine),
      [PART_INLINES] = sizeof(TableInline),
   };
   return sizes[part];
}

size_t table_part_size(TablePart part, uint32_t count) {
   return (table_record_size(part) * count + 7) & ~(size_t)7;
}

size_t table_size(const TableHeader *header) {
   if (header->magic != TABLE_MAGIC || header->state >= DWARF_STATE_COUNT)
      return 0;
   size_t size = sizeof *header;
   for (TablePart part = 0; part < PART_COUNT; part++)
      size += table_part_size(part, header->counts[part]);
   return size;
}

static bool is_string(const Table *table, uint32_t offset) {
   return offset < table->counts[PART_STRINGS];
}

static bool is_declaration(const Table *table, const TableDeclaration *declaration) {
   return is_string(table, declaration->name) && is_string(table, declaration->function) &&
          is_string(table, declaration->file);
}

static bool is_type(const Table *table, uint32_t number) {
   return number <= table->counts[PART_TYPES];
}

static bool is_span(uint64_t start, uint64_t end) { return start < end && end < ADDRESS_LIMIT; }

static bool strings_are_sound(const Table *table) {
   uint32_t size = table->counts[PART_STRINGS];
   return size > 0 && table->strings[0] == '\0' && table->strings[size - 1] == '\0';
}

static bool functions_are_sound(const Table *table) {
   for (uint32_t i = 0; i < table->counts[PART_FUNCTIONS]; i++) {
      const TableFunction *function = &table->functions[i];
      uint64_t end = (uint64_t)function->first_variable + function->variable_count;
      if (!is_string(table, function->name) || end > table->counts[PART_VARIABLES] ||
          function->entry >= ADDRESS_LIMIT || function->role >= ROLE_COUNT ||
          function->container > table->counts[PART_CONTAINERS] ||
          (uint64_t)function->first_inlined + function->inlined_count >
             table->counts[PART_SCOPES] ||
          (uint64_t)function->first_note + function->note_count > table->counts[PART_NOTES])
         return false;
   }
   return true;
}

static bool notes_are_sound(const Table *table) {
   for (uint32_t i = 0; i < table->counts[PART_NOTES]; i++) {
      const TableNote *note = &table->notes[i];
      if (note->kind >= NOTE_KIND_COUNT || note->start >= ADDRESS_LIMIT ||
          note->base > FROM_ELSEWHERE ||
          (note->kind == NOTE_POINTER && !is_string(table, note->detail)))
         return false;
   }
   return true;
}

static bool ranges_are_sound(const Table *table) {
   uint64_t end = 0;
   for (uint32_t i = 0; i < table->counts[PART_RANGES]; i++) {
      const TableRange *range = &table->ranges[i];
      if (range->start < end || range->function >= table->counts[PART_FUNCTIONS])
         return false;
      end = range->start + range->size;
      if (!is_span(range->start, end))
         return false;
   }
   return true;
}

static bool variables_are_sound(const Table *table) {
   for (uint32_t i = 0; i < table->counts[PART_VARIABLES]; i++) {
      const TableVariable *variable = &table->variables[i];
      if (!is_declaration(table, &variable->declaration) || variable->base >= FROM_ELSEWHERE ||
          !is_span(variable->scope_start, variable->scope_end) || variable->size == 0 ||
          !is_type(table, variable->type) || variable->size > INT32_MAX ||
          (int64_t)variable->offset + variable->size > INT32_MAX ||
          (uint64_t)variable->first_scope + variable->scope_count > table->counts[PART_SCOPES])
         return false;
   }
   for (uint32_t i = 0; i < table->counts[PART_SCOPES]; i++)
      if (!is_span(table->scopes[i].start, table->scopes[i].end))
         return false;
   return true;
}

static bool globals_are_sound(const Table *table, const TableGlobal *globals, uint32_t count) {
   for (uint32_t i = 0; i < count; i++)
      if (!is_declaration(table, &globals[i].declaration) || !is_type(table, globals[i].type) ||
          (i > 0 && globals[i].start < globals[i - 1].start))
         return false;
   return true;
}

static bool dynamic_arrays_are_sound(const Table *table) {
   for (uint32_t i = 0; i < table->counts[PART_DYNAMIC_ARRAYS]; i++) {
      const TableDynamicArray *array = &table->dynamic_arrays[i];
      if (!is_declaration(table, &array->declaration) || !is_span(array->start, array->end))
         return false;
   }
   return true;
}

bool table_container_is_sound(const TableContainer *container) {
   uint32_t kind = container->kind, size = container->size;
   uint64_t inside = (uint64_t)container->length * container->element_size;
   if (kind == CONTAINER_UNKNOWN || kind >= CONTAINER_KIND_COUNT)
      return kind == CONTAINER_UNKNOWN;
   if (kind == CONTAINER_ARRAY)
      return size > 0 && size <= INT32_MAX && inside == size;
   for (FieldName field = 0; field < FIELD_COUNT; field++)
      if ((uint64_t)container->offsets[field] + (field < FIELD_SHORT_LENGTH ? 8 : 1) > size)
         return false;
   if (kind == CONTAINER_STRING || kind == CONTAINER_PACKED_STRING)
      return size <= LARGEST_CONTAINER && inside > 0 &&
             container->offsets[FIELD_INSIDE] + inside <= size;
   return size <= LARGEST_CONTAINER && inside <= INT32_MAX &&
          (container->element_size > 0 || kind == CONTAINER_VECTOR || kind == CONTAINER_DEQUE) &&
          (container->length > 0 ||
           (kind != CONTAINER_COUNTED_DEQUE && kind != CONTAINER_FIXED_VIEW));
}

static bool containers_are_sound(const Table *table) {
   for (uint32_t i = 0; i < table->counts[PART_CONTAINERS]; i++)
      if (!is_string(table, table->containers[i].name) ||
          !table_container_is_sound(&table->containers[i]))
         return false;
   return true;
}

static bool types_are_sound(const Table *table) {
   for (uint32_t i = 0; i < table->counts[PART_TYPES]; i++) {
      const TableType *type = &table->types[i];
      if (type->kind >= TYPE_KIND_COUNT || !is_string(table, type->name) ||
          type->size > INT32_MAX || !is_type(table, type->target) ||
          (uint64_t)type->first_member + type->member_count > table->counts[PART_MEMBERS])
         return false;
   }
   return true;
}

static bool members_are_sound(const Table *table) {
   for (uint32_t i = 0; i < table->counts[PART_MEMBERS]; i++) {
      const TableMember *member = &table->members[i];
      if (!is_string(table, member->name) || member->offset > INT32_MAX ||
          !is_type(table, member->type))
         return false;
   }
   return true;
}

static bool files_are_sound(const Table *table) {
   for (uint32_t i = 0; i < table->counts[PART_FILES]; i++)
      if (!is_string(table, table->files[i].folder) || !is_string(table, table->files[i].name))
         return false;
   return true;
}

static bool lines_are_sound(const Table *table) {
   uint64_t end = 0;
   for (uint32_t i = 0; i < table->counts[PART_LINES]; i++) {
      const TableLine *line = &table->lines[i];
      if (line->start < end || line->file > table->counts[PART_FILES])
         return false;
      end = line->start + line->size;
      if (!is_span(line->start, end))
         return false;
   }
   return true;
}

static bool inlines_are_sound(const Table *table) {
   for (uint32_t i = 0; i < table->counts[PART_INLINES]; i++) {
      const TableInline *call = &table->inlines[i];
      if (!is_span(call->start, call->start + call->size) || !is_string(table, call->name) ||
          call->file > table->counts[PART_FILES] || call->level == 0 ||
          call->level > MAX_INLINE_LEVEL || (i > 0 && call->start < call[-1].start))
         return false;
   }
   return true;
}

static void locate_parts(const TableHeader *header, Table *table) {
   const void *parts[PART_COUNT];
   const char *next = (const char *)(header + 1);
   for (TablePart part = 0; part < PART_COUNT; part++) {
      table->counts[part] = header->counts[part];
      parts[part] = next;
      next += table_part_size(part, header->counts[part]);
   }
   table->state = (DwarfState)header->state;
   table->strings = parts[PART_STRINGS];
   table->functions = parts[PART_FUNCTIONS];
   table->ranges = parts[PART_RANGES];
   table->variables = parts[PART_VARIABLES];
   table->scopes = parts[PART_SCOPES];
   table->notes = parts[PART_NOTES];
   table->globals = parts[PART_GLOBALS];
   table->thread_locals = parts[PART_THREAD_LOCALS];
   table->dynamic_arrays = parts[PART_DYNAMIC_ARRAYS];
   table->containers = parts[PART_CONTAINERS];
   table->types = parts[PART_TYPES];
   table->members = parts[PART_MEMBERS];
   table->files = parts[PART_FILES];
   table->lines = parts[PART_LINES];
   table->inlines = parts[PART_INLINES];
}

static bool is_sound(const Table *table) {
   return strings_are_sound(table) && functions_are_sound(table) && ranges_are_sound(table) &&
          variables_are_sound(table) && notes_are_sound(table) &&
          globals_are_sound(table, table->globals, table->counts[PART_GLOBALS]) &&
          globals_are_sound(table, table->thread_locals, table->counts[PART_THREAD_LOCALS]) &&
          dynamic_arrays_are_sound(table) && files_are_sound(table) && lines_are_sound(table) &&
          inlines_are_sound(table) && containers_are_sound(table) && types_are_sound(table) &&
          members_are_sound(table);
}

bool table_parse(const void *bytes, size_t size, Table *table) {
   if (size < sizeof(TableHeader) || table_size(bytes) != size)
      return false;
   Table parsed;
   locate_parts(bytes, &parsed);
   if (!is_sound(&parsed))
      return false;
   *table = parsed;
   return true;
}

/* The last record that starts at or below `address`. Each record begins with its start. */
static const void *last_up_to(const Table *table, TablePart part, const void *records,
                              uint64_t address) {
   const char *first = records;
   size_t size = table_record_size(part);
   size_t count = COUNT_LEADING(index, table->counts[part],
                                *(const uint64_t *)(first + index * size) <= address);
   return count ? first + (count - 1) * size : NULL;
}

const TableFunction *table_function_at(const Table *table, uint64_t address) {
   const TableRange *range = last_up_to(table, PART_RANGES, table->ranges, address);
   return range && address - range->start < range->size ? &table->functions[range->function] : NULL;
}

const TableGlobal *table_global_up_to(const Table *table, uint64_t address) {
   return last_up_to(table, PART_GLOBALS, table->globals, address);
}

const TableLine *table_line_at(const Table *table, uint64_t address) {
   const TableLine *line = last_up_to(table, PART_LINES, table->lines, address);
   return line && address - line->start < line->size ? line : NULL;
}

const TableInline *table_inline_up_to(const Table *table, uint64_t address) {
   return last_up_to(table, PART_INLINES, table->inlines, address);
}

const TableDeclaration *table_global_at(const Table *table, uint64_t address) {
   const TableGlobal *global = table_global_up_to(table, address);
   return global && global->start == address ? &global->declaration : NULL;
}

const TableType *table_type(const Table *table, uint32_t number) {
   static const TableType unknown;
   return number ? &table->types[number - 1] : &unknown;
}

const TableGlobal *table_global_around(const Table *table, uint64_t address) {
   const TableGlobal *global = table_global_up_to(table, address);
   return global && address - global->start < table_type(table, global->type)->size ? global : NULL;
}

const TableGlobal *table_thread_local_at(const Table *table, uint64_t offset) {
   const TableGlobal *global = last_up_to(table, PART_THREAD_LOCALS, table->thread_locals, offset);
   return global && global->start == offset ? global : NULL;
}

const TableDeclaration *table_dynamic_array_at(const Table *table, uint64_t address,
                                               uint32_t line) {
   const TableDeclaration *found = NULL;
   uint64_t nearest = UINT64_MAX;
   for (uint32_t i = 0; i < table->counts[PART_DYNAMIC_ARRAYS]; i++) {
      const TableDynamicArray *array = &table->dynamic_arrays[i];
      uint32_t declared = array->declaration.line;
      uint32_t distance = declared < line ? line - declared : declared - line;
      if (array->start <= address && address < array->end && distance < nearest) {
         found = &array->declaration;
         nearest = distance;
      }
   }
   return found;
}
