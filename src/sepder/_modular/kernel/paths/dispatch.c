/* Picks the compiled path at run time, so that one binary runs on every CPU. */
#include "separable/layout.h"
#include "system/layout.h"

typedef void pass_function(const sepder_job *job);
pass_function sepder_pass_portable;

#ifdef SEPDER_X86
#include "../../../_runtime/cpu.h"

pass_function sepder_pass_ifma, sepder_pass_avx512f, sepder_pass_avx512f_wide, sepder_pass_avx2,
    sepder_pass_avx2_wide;

#ifdef __APPLE__
#include <sys/sysctl.h>

/* macOS starts to save a thread's AVX-512 state only at its first use, so XCR0 does not show it. */
static int saves_zmm_on_demand(void) {
    int enabled = 0;
    size_t size = sizeof enabled;
    return sysctlbyname("hw.optional.avx512f", &enabled, &size, NULL, 0) == 0 && enabled;
}
#else
static int saves_zmm_on_demand(void) { return 0; }
#endif

static int fastest_path(void) {
    const uint32_t avx512f = 1u << 16, ifma = 1u << 21, zmm_state = 0xe6;
    const uint32_t features = features_with_avx2();
    if (!features) return SEPDER_PORTABLE;
    if (!has_all(features, avx512f) ||
        !(has_all(state_saved_by_os(), zmm_state) || saves_zmm_on_demand()))
        return SEPDER_AVX2;
    return has_all(features, ifma) ? SEPDER_AVX512_IFMA : SEPDER_AVX512F;
}

static int has_vectors(int path) { return fastest_path() <= path && path <= SEPDER_AVX2; }

static pass_function *pass_for(int path, int wide) {
    if (path == SEPDER_PORTABLE) return sepder_pass_portable;
    if (path == SEPDER_AVX2) return wide ? sepder_pass_avx2_wide : sepder_pass_avx2;
    if (wide) return sepder_pass_avx512f_wide;
    return path == SEPDER_AVX512F ? sepder_pass_avx512f : sepder_pass_ifma;
}
#elif defined(SEPDER_ARM64)
pass_function sepder_pass_neon, sepder_pass_neon_wide;

static int has_vectors(int path) { return path == SEPDER_NEON; }
static pass_function *pass_for(int path, int wide) {
    if (path == SEPDER_PORTABLE) return sepder_pass_portable;
    return wide ? sepder_pass_neon_wide : sepder_pass_neon;
}
#else
static int has_vectors(int path) { return (void)path, 0; }
static pass_function *pass_for(int path, int wide) {
    return (void)path, (void)wide, sepder_pass_portable;
}
#endif

int sepder_path_supported(int path) { return path == SEPDER_PORTABLE || has_vectors(path); }

int sepder_root_order(int n) { return 2 << log_largest_block(n); }

size_t sepder_workspace_bytes(const sepder_system *system, int n, int threads) {
    return (system ? system_layout_of(system, n, threads).end : layout_of(n, threads).end) +
           LINE_BYTES;
}

void sepder_run(int path, const sepder_job *job) {
    IN_DEFAULT_STATE(pass_for(path, job->prime >> SEPDER_FAST_PRIME_BITS != 0)(job));
}
