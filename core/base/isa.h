/* Instruction sets. The build compiles each core/.../NAME_kernels.c once for every set. Such a file
 * ends in `const Table KERNEL_TABLE(name) = {...};`, its header has DECLARE_KERNELS(Table, name),
 * and a caller writes KERNELS(name, context->isa)->function(...). */
#ifndef CORE_BASE_ISA_H
#define CORE_BASE_ISA_H

#include <stdbool.h>

typedef enum { ISA_PORTABLE, ISA_AVX2, ISA_AVX512, ISA_COUNT } Isa;

/* "portable", "avx2", "avx512", then NULL. */
extern const char *const isa_names[ISA_COUNT + 1];

/* The widest set that this processor runs. It runs every narrower one too. */
Isa isa_best(void);

#define DECLARE_KERNELS(Table, name) extern const Table name##_portable, name##_avx2, name##_avx512
#define KERNELS(name, isa)                                                                         \
    ((isa) == ISA_AVX512 ? &name##_avx512 : (isa) == ISA_AVX2 ? &name##_avx2 : &name##_portable)

#if defined(KERNELS_AVX512)
#define KERNEL_TABLE(name) name##_avx512
#elif defined(KERNELS_AVX2)
#define KERNEL_TABLE(name) name##_avx2
#else
#define KERNEL_TABLE(name) name##_portable
#endif

#endif
