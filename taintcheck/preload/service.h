/* A service is a function that the program calls and the tool carries out natively.
   In the preload it is one no-op instruction that holds the service's number; the instrumenter
   puts a call to the tool there. Arguments and result are in the registers of a C call. */
#pragma once

#define SERVICE_TAG 0x7C5E0000
#define SERVICE_LENGTH 7
/* The allocator's services are numbered from 0. */
#define FIRST_STRING_SERVICE 64

#define SERVICE_TEXT(text) #text
#define SERVICE_NAME(name) SERVICE_TEXT(name)

/* Defines `symbol` as the service `number`, which must expand to an assembler expression.
   `rest` is assembly that runs after it, and before the return. */
/* clang-format off */
#define DEFINE_SERVICE_THEN(symbol, number, rest)                              \
   __asm__(".pushsection .text\n"                                              \
           ".globl " SERVICE_NAME(symbol) "\n"                                 \
           ".type " SERVICE_NAME(symbol) ", @function\n"                       \
           ".p2align 4\n"                                                      \
           SERVICE_NAME(symbol) ":\n"                                          \
           ".cfi_startproc\n"                                                  \
           "nopl " SERVICE_NAME(SERVICE_TAG + (number)) "(%rax)\n"             \
           rest "\n"                                                           \
           "ret\n"                                                             \
           ".cfi_endproc\n"                                                    \
           ".size " SERVICE_NAME(symbol) ", .-" SERVICE_NAME(symbol) "\n"      \
           ".popsection")
/* clang-format on */

#define DEFINE_SERVICE(symbol, number) DEFINE_SERVICE_THEN(symbol, number, "")
