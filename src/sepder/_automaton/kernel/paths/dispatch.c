/* Picks the compiled path at run time, so that one binary runs on every CPU. */
#include "../states/rule.h"

extern const sepder_steps sepder_steps_portable_16[RULES], sepder_steps_portable_32[RULES],
    sepder_steps_portable_64[RULES], sepder_steps_portable_128[RULES];
extern const sepder_sweeps sepder_sweeps_portable_32, sepder_sweeps_portable_64,
    sepder_sweeps_portable_128;

#ifdef SEPDER_X86
#include "../../../_runtime/cpu.h"

int sepder_has_avx2(void) {
    const uint32_t bmi = 1u << 3, bmi2 = 1u << 8;
    return has_all(features_with_avx2(), bmi | bmi2);
}

extern const sepder_steps sepder_steps_avx2_16[RULES], sepder_steps_avx2_32[RULES],
    sepder_steps_avx2_64[RULES];
extern const sepder_sweeps sepder_sweeps_avx2_32, sepder_sweeps_avx2_64;
#define BEST(kind, width) \
    (meter->uses_avx2 ? &sepder_##kind##_avx2_##width : &sepder_##kind##_portable_##width)
#else
int sepder_has_avx2(void) { return 0; }

#define BEST(kind, width) ((void)meter, &sepder_##kind##_portable_##width)
#endif

const sepder_steps *sepder_steps_for(const sepder_meter *meter, int m) {
    if (m <= 32) return m <= 16 ? *BEST(steps, 16) : *BEST(steps, 32);
    return m <= 64 ? *BEST(steps, 64) : sepder_steps_portable_128;
}

const sepder_sweeps *sepder_sweeps_for(const sepder_meter *meter, int n) {
    return n <= 32 ? BEST(sweeps, 32) : n <= 64 ? BEST(sweeps, 64) : &sepder_sweeps_portable_128;
}
