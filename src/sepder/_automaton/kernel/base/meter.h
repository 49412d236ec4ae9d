/* Memory within a limit, and loops that the threads share. Any failure is kept in the meter, and
   every later loop is then skipped. */
#ifndef SEPDER_METER_H
#define SEPDER_METER_H

#include "../kernel.h"
#include "platform.h"

/* These return NULL on failure. `resize` then leaves the memory as it was. */
void *sepder_resize(sepder_meter *meter, void *memory, size_t bytes);
void *sepder_zeros(sepder_meter *meter, size_t count, size_t bytes);
void sepder_free(sepder_meter *meter, void *memory);
void sepder_return_memory(const sepder_meter *meter);

/* A task returns its work. Loops with under SHARED_ITEMS items stay on one thread. */
#ifndef SHARED_ITEMS
#define SHARED_ITEMS 128
#endif
typedef uint64_t sepder_task(void *context, size_t task, int thread);
void sepder_share(sepder_meter *meter, size_t tasks, size_t items, sepder_task *, void *context);

INLINE int has_failed(sepder_meter *meter) {
    if (*meter->stop && !meter->failure) meter->failure = SEPDER_STOPPED;
    return meter->failure;
}

/* Keeps what two threads write out of one cache line. */
#define APART char apart[128]

typedef struct {
    char *bytes;
    size_t used, room;
} buffer;

/* Returns the end of what is used, with room for this much more, or NULL. */
INLINE void *reserve(sepder_meter *meter, buffer *b, size_t more) {
    if (b->room - b->used < more || !b->bytes) {
        const size_t room = b->used + more + b->used / 4 + 256;
        char *bytes = sepder_resize(meter, b->bytes, room + SEPDER_KEY_SLACK);
        if (!bytes) return NULL;
        b->bytes = bytes, b->room = room;
    }
    return b->bytes + b->used;
}

INLINE void *append(sepder_meter *meter, buffer *b, size_t more) {
    void *end = reserve(meter, b, more);
    if (end) b->used += more;
    return end;
}

static inline void discard(sepder_meter *meter, buffer *b) {
    sepder_free(meter, b->bytes);
    *b = (buffer){0};
}

/* Frees an array of buffers, and each of them. */
static inline void discard_all(sepder_meter *meter, buffer *buffers, size_t count) {
    for (size_t i = 0; buffers && i < count; i++) discard(meter, buffers + i);
    sepder_free(meter, buffers);
}

#endif
