#if defined(__linux__) && !defined(_GNU_SOURCE)
#define _GNU_SOURCE
#endif
#include <stdlib.h>

#include "meter.h"

#ifdef __linux__
#include <sys/mman.h>
#endif
#ifdef __GLIBC__
#include <malloc.h>
#endif

#define HEADER 16 /* holds the size, and keeps malloc's alignment */
#define MAX_RANGES 64
#define HUGE_PAGE ((size_t)2 << 20)

static size_t size_of(const void *memory) {
    return memory ? *(const size_t *)((const char *)memory - HEADER) : 0;
}

static int exchange(sepder_meter *meter, size_t given_up, size_t taken) {
    int fits;
#pragma omp critical(sepder_bytes)
    {
        fits = taken <= given_up || meter->bytes - given_up + taken <= meter->most_bytes;
        if (fits) meter->bytes += taken - given_up;
        meter->peak_bytes = MAX(meter->peak_bytes, meter->bytes);
    }
    return fits;
}

/* Nodes and states are reached at random, which would miss the TLB on small pages. */
static void advise_huge_pages(char *start, size_t bytes) {
#ifdef MADV_HUGEPAGE
    const uintptr_t page = (uintptr_t)start & ~(uintptr_t)4095;
    if (bytes >= 2 * HUGE_PAGE)
        madvise((void *)page, (uintptr_t)start + bytes - page, MADV_HUGEPAGE);
#else
    (void)start, (void)bytes;
#endif
}

void *sepder_resize(sepder_meter *meter, void *memory, size_t bytes) {
    const size_t old = size_of(memory), size = bytes + HEADER;
    if (exchange(meter, old, size)) {
        char *start = realloc(memory ? (char *)memory - HEADER : NULL, size);
        if (start) {
            advise_huge_pages(start, size);
            *(size_t *)start = size;
            return start + HEADER;
        }
        exchange(meter, size, old);
    }
    meter->failure = SEPDER_NO_MEMORY;
    return NULL;
}

void *sepder_zeros(sepder_meter *meter, size_t count, size_t bytes) {
    void *memory = sepder_resize(meter, NULL, count * bytes);
    return memory ? memset(memory, 0, count * bytes) : NULL;
}

void sepder_free(sepder_meter *meter, void *memory) {
    if (!memory) return;
    exchange(meter, size_of(memory), 0);
    free((char *)memory - HEADER);
}

/* glibc keeps freed memory for the thread that had it, and those threads have ended. */
void sepder_return_memory(const sepder_meter *meter) {
#ifdef __GLIBC__
    if (meter->peak_bytes > 4 * HUGE_PAGE) malloc_trim(0);
#else
    (void)meter;
#endif
}

typedef struct {
    volatile long next;
    long end;
    APART;
} range;

/* Each thread has a range of the tasks, and helps with the others' once its own is done. So from
   one loop to the next, a task's memory mostly stays in one core's cache. */
void sepder_share(sepder_meter *meter, size_t tasks, size_t items, sepder_task *task,
                  void *context) {
    const double start = omp_get_wtime();
    const int is_shared = tasks > 1 && items >= SHARED_ITEMS;
    const size_t count = is_shared ? MIN((size_t)meter->threads, MAX_RANGES) : 1;
    range ranges[MAX_RANGES];
    double span = 0;
    for (size_t i = 0; i < count; i++)
        ranges[i].next = (long)(tasks * i / count), ranges[i].end = (long)(tasks * (i + 1) / count);
#pragma omp parallel num_threads(meter->threads) if (is_shared)
    {
        const int thread = omp_get_thread_num();
        double longest = 0, before = omp_get_wtime();
        uint64_t work = 0;
        for (size_t turn = 0; turn < count; turn++) {
            range *r = ranges + ((size_t)thread + turn) % count;
            for (long i; !has_failed(meter) && (i = take_number(&r->next)) < r->end;) {
                work += task(context, (size_t)i, thread);
                const double now = omp_get_wtime();
                longest = MAX(longest, now - before), before = now;
                if (work > meter->most_work) meter->failure = SEPDER_TOO_MUCH_WORK;
            }
        }
#pragma omp critical(sepder_work)
        meter->work += work, span = MAX(span, longest);
    }
    if (meter->work > meter->most_work && !meter->failure) meter->failure = SEPDER_TOO_MUCH_WORK;
    meter->loop_seconds += omp_get_wtime() - start, meter->span_seconds += span;
}
