/* Exact Cover: a universe of elements, and sets of them. */
#ifndef WL_PUZZLE_COVER_H
#define WL_PUZZLE_COVER_H

#include "base/memory.h"

enum { WL_MAX_ELEMENTS = 2000000, WL_MAX_SETS = 2000000, WL_MAX_ENTRIES = 20000000 };

/* Start from {0}. A puzzle has no empty set, and each set lists its elements in rising order. */
typedef struct {
    size_t universe;    /* N */
    size_t set_count;   /* l */
    wl_buffer ends;     /* uint64_t: where each set ends in `elements` */
    wl_buffer elements; /* uint32_t */
    /* If not 0, every set is meant to hold one of the first `anchors` elements. */
    size_t anchors;
} wl_cover;

typedef struct {
    const uint32_t *elements;
    size_t size;
} wl_set;

/* Frees what it holds. */
void wl_cover_clear(wl_cover *cover);

/* Adds an element to the set under construction. */
void wl_cover_push(wl_cover *cover, size_t element);
/* Sorts and ends that set. False, with the cause for the caller to locate, if it repeats an
 * element or passes a limit. */
WL_CHECKED bool wl_cover_end_set(wl_cover *cover, wl_error *error);
/* Adds a whole set, as those two would. */
WL_CHECKED bool wl_cover_add(wl_cover *cover, wl_set set, wl_error *error);
/* Adds the union of the sets of `from` that `members` lists. False if two of them meet. */
WL_CHECKED bool wl_cover_add_union(wl_cover *cover, const wl_cover *from, wl_set members,
                                   wl_error *error);
/* Refuses a universe, or a count of sets or of their elements, that is past the limits. */
WL_CHECKED bool wl_cover_check_size(size_t universe, size_t sets, size_t entries, wl_error *error);

/* Valid until the cover grows. */
static inline wl_set wl_cover_set(const wl_cover *cover, size_t index) {
    const uint64_t *ends = (const uint64_t *)(const void *)cover->ends.data;
    size_t start = index ? ends[index - 1] : 0;
    return (wl_set){(const uint32_t *)(const void *)cover->elements.data + start,
                    ends[index] - start};
}

/* The elements of all the sets together. */
size_t wl_cover_entries(const wl_cover *cover);
/* Whether both have the same universe, and the same sets in the same order. */
bool wl_cover_equal(const wl_cover *a, const wl_cover *b);

/* K: no cover has more sets. */
WL_CHECKED bool wl_cover_bound(size_t *bound, const wl_cover *cover, wl_error *error);

/* The first element that is in no set, or SIZE_MAX. */
WL_CHECKED bool wl_cover_find_orphan(size_t *element, const wl_cover *cover, wl_error *error);

/* A choice of sets: a wl_buffer of their numbers, as uint32_t. */
typedef wl_buffer wl_choice;

/* The numbers in it. */
static inline size_t wl_choice_size(const wl_choice *choice) {
    return choice->size / sizeof(uint32_t);
}

/* `index` is below its size. */
static inline size_t wl_choice_at(const wl_choice *choice, size_t index) {
    assert(index < wl_choice_size(choice));
    return ((const uint32_t *)(const void *)choice->data)[index];
}

/* Valid until the choice grows. */
static inline wl_set wl_choice_list(const wl_choice *choice) {
    return (wl_set){(const uint32_t *)(const void *)choice->data, wl_choice_size(choice)};
}

/* A shortage of memory shows in wl_buffer_check. */
void wl_choice_add(wl_choice *choice, size_t set);

/* Into rising order. */
void wl_sort_numbers(uint32_t *numbers, size_t count);

/* The first element that a choice does not cover exactly once. */
typedef struct {
    size_t element; /* SIZE_MAX if the choice is a cover */
    size_t sets[2]; /* two that hold it, or SIZE_MAX if none does */
} wl_flaw;

/* Says whether `choice` is an exact cover. Fails only for lack of memory. */
WL_CHECKED bool wl_cover_find_flaw(wl_flaw *flaw, const wl_cover *cover, const wl_choice *choice,
                                   wl_error *error);

/* The paper's set list: N, l, then one set a line. */
void wl_cover_write(wl_buffer *out, const wl_cover *cover);

#endif
