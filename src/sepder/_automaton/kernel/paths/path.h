/* All that depends on the width of a set, and on the instructions. Define WIDTH and PATH first. */
#include "../base/limbs.h"
#include "../states/rule.h"

#if !defined(WITH_AVX2) || defined(SEPDER_X86)
#ifdef WITH_AVX2
BEGIN_TARGET("avx2,bmi,bmi2,popcnt")
#endif

#define NAME_OF(kind, path) sepder_##kind##_##path
#define NAME(kind, path) NAME_OF(kind, path)

#include "../sets/lanes.h"
#include "../states/order.h"
#include "../states/state.h"
#include "../states/normal_form.h"
#include "../states/covering.h"
#include "../states/step.h"
#include "../diagonal/lines.h"
#include "../diagonal/chains.h"
#include "../diagonal/boxes.h"
#include "../diagonal/mirror.h"
#include "../diagonal/step.h"
#if WIDTH <= 64
#include "../slots/state.h"
#include "../slots/implied.h"
#include "../slots/bits.h"
#include "../slots/normal_form.h"
#include "../slots/key.h"
#include "../slots/step.h"
#include "../stages/state.h"
#include "../stages/prices.h"
#include "../stages/normal_form.h"
#include "../stages/intervals.h"
#include "../stages/key.h"
#include "../stages/step.h"
#endif

const sepder_steps NAME(steps, PATH)[RULES] = {
    [BY_RANKS] = {start_class, follow_class},
    [BY_LINES] = {start_diagonal, follow_diagonal},
#if WIDTH <= 64
    [BY_SLOTS] = {start_slots, follow_slots},
    [BY_STAGES] = {start_stages, follow_stages},
#endif
};

#if WIDTH > 16
#include "../pairs/cells.h"
#include "../pairs/reaches.h"
#include "../pairs/pairs.h"
#include "../pairs/sweep.h"
#include "../pairs/ranking.h"
#include "../pairs/select.h"
#include "../pairs/stored.h"

const sepder_sweeps NAME(sweeps, PATH) = {open_sweep,   advance_sweep,  pack_sweep,
                                          absorb_sweep, close_sweep,    rank_members,
                                          find_member,  forget_ranking, select_members};
#endif

#ifdef WITH_AVX2
END_TARGET
#endif
#endif
