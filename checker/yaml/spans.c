#include "yaml/spans.h"

static int compare_spans(const void *left, const void *right) {
    return ORDER_OF(((const Span *)left)->start, ((const Span *)right)->start);
}

void spans_merge(Spans *spans) {
    VEC_SORT(spans, compare_spans);
    size_t kept = 0;
    VEC_EACH (span, spans) {
        Span *last = kept ? &spans->items[kept - 1] : NULL;
        if (last && span->start <= last->end) {
            last->end = span->end > last->end ? span->end : last->end;
        } else {
            spans->items[kept++] = *span;
        }
    }
    spans->count = kept;
}

size_t spans_first_after(const Spans *spans, size_t offset) {
    size_t low = 0;
    for (size_t high = spans->count; low < high;) {
        const size_t middle = low + (high - low) / 2;
        low = spans->items[middle].end <= offset ? middle + 1 : low;
        high = spans->items[middle].end <= offset ? high : middle;
    }
    return low;
}

bool spans_overlap(const Spans *spans, Span span) {
    const size_t first = spans_first_after(spans, span.start);
    return first < spans->count && spans->items[first].start < span.end;
}
