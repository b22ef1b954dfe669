// expect: clean
// compilers: gcc
// levels: O2
// Makes random blocks of pointer arithmetic, runs them, and holds each result's mark against a
// model of the rules in docs/how-it-works.md. The model's mark counts each heap block's own.
#include "test.h"

#include "taintcheck.h"

#include <sys/mman.h>

enum { BLOCKS = 3, REGISTERS = 7, SLOTS = 3, VALUES = REGISTERS + SLOTS, RDI = 7, ROUNDS = 3000 };

typedef struct {
   uint64_t bits;
   long marks[BLOCKS];
} Value;

/* The generated function keeps these in registers, and finds all the values at RDI. */
static const int machine_register[REGISTERS] = {0, 1, 2, 6, 8, 9, 10};
static Value model[VALUES];
static char *blocks[BLOCKS];
static unsigned char *next;

static int below(int limit) { return (int)(random() % limit); }

static void put(int byte) { *next++ = (unsigned char)byte; }

static void put_opcode(int opcode, int reg, int other) {
   put(0x48 | (reg >> 3) << 2 | other >> 3);
   if (opcode > 0xFF)
      put(opcode >> 8);
   put(opcode);
}

static void put_on_registers(int opcode, int reg, int other) {
   put_opcode(opcode, reg, other);
   put(0xC0 | (reg & 7) << 3 | (other & 7));
}

static void put_on_value(int opcode, int reg, int index) {
   put_opcode(opcode, reg, RDI);
   put(0x40 | (reg & 7) << 3 | RDI);
   put(8 * index);
}

static int has_mark(Value value) { return value.marks[0] || value.marks[1] || value.marks[2]; }

static Value plus_times(Value left, Value right, long factor) {
   left.bits += right.bits * factor;
   for (int block = 0; block < BLOCKS; block++)
      left.marks[block] += right.marks[block] * factor;
   return left;
}

static void subtract(int to, int from) {
   Value result = plus_times(model[to], model[from], -1);
   int is_remainder = !has_mark(model[from]) && (long)result.bits < (long)model[from].bits;
   /* The rule spares what VEX can see to be a small integer, which the model cannot tell. */
   if (is_remainder && model[from].bits + (1UL << 32) < 1UL << 33)
      return;
   put_on_registers(0x2B, machine_register[to], machine_register[from]);
   model[to] = is_remainder ? (Value){.bits = result.bits} : result;
}

static void apply_constant(int to, int kind) {
   enum { ADD = 0, AND = 4 };
   int constant = kind == 0 ? below(200) - 100 : kind == 1 ? -16 : 63;
   put_on_registers(0x83, kind ? AND : ADD, machine_register[to]);
   put(constant);
   model[to].bits = kind ? model[to].bits & constant : model[to].bits + constant;
   if (constant == 63 && kind)
      model[to] = (Value){.bits = model[to].bits};
}

static void choose(int to, int from) {
   enum { COMPARE = 0x3B, MOVE_IF_BELOW = 0x0F42 };
   put_on_registers(COMPARE, machine_register[to], machine_register[from]);
   put_on_registers(MOVE_IF_BELOW, machine_register[to], machine_register[from]);
   model[to] = model[to].bits < model[from].bits ? model[from] : model[to];
}

static void add_instruction(void) {
   int to = below(REGISTERS), from = below(REGISTERS), slot = REGISTERS + below(SLOTS);
   int kind = below(14);
   if (kind < 4) {
      subtract(to, from);
   } else if (kind < 7) {
      put_on_registers(0x03, machine_register[to], machine_register[from]);
      model[to] = plus_times(model[to], model[from], 1);
   } else if (kind == 7) {
      put_on_registers(0x8B, machine_register[to], machine_register[from]);
      model[to] = model[from];
   } else if (kind == 8) {
      put_on_value(0x89, machine_register[from], slot);
      model[slot] = model[from];
   } else if (kind == 9) {
      put_on_value(0x8B, machine_register[to], slot);
      model[to] = model[slot];
   } else if (kind == 10) {
      put_on_registers(0xF7, 3, machine_register[to]); /* neg */
      model[to] = plus_times((Value){0}, model[to], -1);
   } else if (kind == 11) {
      choose(to, from);
   } else {
      apply_constant(to, below(3));
   }
}

/* The block whose mark the value has, or -1. Only that block can be reached through it. */
static int owner_of(uint64_t bits) {
   int owner = -1, reached = 0;
   for (int block = 0; block < BLOCKS; block++) {
      uint64_t moved = bits + unmarked((uintptr_t)blocks[block] - bits);
      if (TAINTCHECK_CAN_REACH((char *)moved, 1))
         owner = block, reached++;
   }
   REQUIRE(reached == 1 || reached == BLOCKS);
   return reached == 1 ? owner : -1;
}

static int owner_in_model(Value value) {
   for (int block = 0; block < BLOCKS; block++)
      if (value.marks[block] == 1 && !value.marks[(block + 1) % 3] && !value.marks[(block + 2) % 3])
         return block;
   return -1;
}

static void try_one_block(unsigned char *code) {
   uint64_t values[VALUES];
   for (int index = 0; index < VALUES; index++) {
      int block = below(BLOCKS + 1);
      values[index] = block < BLOCKS ? (uintptr_t)blocks[block] + below(64) : (unsigned)below(64);
      model[index] = (Value){.bits = values[index]};
      if (block < BLOCKS)
         model[index].marks[block] = 1;
   }
   next = code;
   for (int index = 0; index < REGISTERS; index++)
      put_on_value(0x8B, machine_register[index], index);
   for (int count = 2 + below(12); count; count--)
      add_instruction();
   for (int index = 0; index < REGISTERS; index++)
      put_on_value(0x89, machine_register[index], index);
   put(0xC3);
   ((void (*)(uint64_t *))code)(values);
   for (int index = 0; index < VALUES; index++) {
      REQUIRE(values[index] == model[index].bits);
      REQUIRE(!RUNNING_ON_VALGRIND || owner_of(values[index]) == owner_in_model(model[index]));
   }
}

int main(void) {
   enum { ROOM = 256 };
   unsigned char *code = mmap(NULL, ROUNDS * ROOM, PROT_READ | PROT_WRITE | PROT_EXEC,
                              MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
   for (int block = 0; block < BLOCKS; block++)
      blocks[block] = malloc(64);
   for (int round = 0; round < ROUNDS; round++)
      try_one_block(code + round * ROOM);
}
