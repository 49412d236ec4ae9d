/* Sets the default floating-point state, and restores the one that was found. */
#ifndef SEPDER_DEFAULT_STATE_H
#define SEPDER_DEFAULT_STATE_H

#include <fenv.h>

/* MSVC needs fenv_access for these calls. It forbids optimisations, so it covers nothing else. */
#ifdef _MSC_VER
#pragma fenv_access(on)
#define STATE_FUNCTION static __declspec(noinline)
#else
#define STATE_FUNCTION static inline
#endif

STATE_FUNCTION void enter_default_state(fenv_t *found) { fegetenv(found), fesetenv(FE_DFL_ENV); }

STATE_FUNCTION void restore_state(const fenv_t *found) { fesetenv(found); }

#ifdef _MSC_VER
#pragma fenv_access(off)
#endif

#endif
