/* Asks for memory a little at a time, between the steps of a transform, so that waiting for it and
   computing overlap. Nothing here changes a result. */

#define MAX_WISHES 3
#define FETCH_LINES 4

typedef struct {
    const char *at[MAX_WISHES], *end[MAX_WISHES]; /* granted last first */
    int count;
    ptrdiff_t bytes; /* in all, until `pace` makes it the share of one step */
} wish_list;

INLINE void wish_for(wish_list *list, const word *first_row, int rows) {
    if (rows <= 0) return;
    const ptrdiff_t bytes = (ptrdiff_t)rows * LANES * WORD_BYTES;
    list->at[list->count] = (const char *)first_row;
    list->end[list->count++] = (const char *)first_row + bytes;
    list->bytes += bytes;
}

INLINE void pace(wish_list *list, int log_steps) { list->bytes >>= log_steps; }

INLINE void fetch_step(wish_list *list) {
    const int wish = list->count - 1;
    if (wish < 0) return;
    const char *at = list->at[wish], *end = at + MIN(list->bytes, list->end[wish] - at);
    for (; at < end; at += FETCH_LINES * LINE_BYTES)
        EACH (line, FETCH_LINES) PREFETCH(at + line * LINE_BYTES);
    list->at[wish] = at;
    if (at >= list->end[wish]) list->count = wish;
}
