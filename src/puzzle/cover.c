#include "puzzle/cover.h"

#include <gmp.h>
#include <stdlib.h>
#include <string.h>

void wl_cover_clear(wl_cover *cover) {
    wl_buffer_clear(&cover->ends);
    wl_buffer_clear(&cover->elements);
    *cover = (wl_cover){0};
}

void wl_choice_add(wl_choice *choice, size_t set) {
    uint32_t number = (uint32_t)set;
    wl_buffer_append(choice, &number, sizeof number);
}

void wl_cover_push(wl_cover *cover, size_t element) {
    wl_choice_add(&cover->elements, element);
}

size_t wl_cover_entries(const wl_cover *cover) {
    return cover->elements.size / sizeof(uint32_t);
}

static size_t start_of(const wl_cover *cover, size_t index) {
    return index ? ((const uint64_t *)(const void *)cover->ends.data)[index - 1] : 0;
}

bool wl_cover_check_size(size_t universe, size_t sets, size_t entries, wl_error *error) {
    if (universe > WL_MAX_ELEMENTS)
        return wl_fail(error, WITLOCK_BAD_INPUT, "past the limit of %d elements", WL_MAX_ELEMENTS);
    if (sets > WL_MAX_SETS)
        return wl_fail(error, WITLOCK_BAD_INPUT, "past the limit of %d sets", WL_MAX_SETS);
    return entries <= WL_MAX_ENTRIES ||
           wl_fail(error, WITLOCK_BAD_INPUT, "past the limit of %d elements over all sets",
                   WL_MAX_ENTRIES);
}

static int compare(const void *a, const void *b) {
    uint32_t left = *(const uint32_t *)a, right = *(const uint32_t *)b;
    return (left > right) - (left < right);
}

void wl_sort_numbers(uint32_t *numbers, size_t count) {
    size_t sorted = 1;
    while (sorted < count && numbers[sorted - 1] <= numbers[sorted])
        sorted++;
    if (sorted < count)
        qsort(numbers, count, sizeof *numbers, compare);
}

bool wl_cover_end_set(wl_cover *cover, wl_error *error) {
    uint64_t start = start_of(cover, cover->set_count), end = wl_cover_entries(cover);
    if (!wl_buffer_check(&cover->elements, error) ||
        !wl_cover_check_size(cover->universe, cover->set_count + 1, end, error))
        return false;
    uint32_t *elements = (uint32_t *)(void *)cover->elements.data;
    wl_sort_numbers(elements + start, end - start);
    for (size_t i = start + 1; i < end; i++)
        if (elements[i] == elements[i - 1])
            return wl_fail(error, WITLOCK_BAD_INPUT, "element %u is listed twice", elements[i]);
    wl_buffer_append(&cover->ends, &end, sizeof end);
    if (!wl_buffer_check(&cover->ends, error))
        return false;
    cover->set_count++;
    return true;
}

static void push_all(wl_cover *cover, wl_set set) {
    wl_buffer_append(&cover->elements, set.elements, set.size * sizeof *set.elements);
}

bool wl_cover_add(wl_cover *cover, wl_set set, wl_error *error) {
    push_all(cover, set);
    return wl_cover_end_set(cover, error);
}

bool wl_cover_add_union(wl_cover *cover, const wl_cover *from, wl_set members, wl_error *error) {
    for (size_t i = 0; i < members.size; i++)
        push_all(cover, wl_cover_set(from, members.elements[i]));
    return wl_cover_end_set(cover, error);
}

static bool same_bytes(const wl_buffer *a, const wl_buffer *b) {
    return a->size == b->size && (a->size == 0 || memcmp(a->data, b->data, a->size) == 0);
}

bool wl_cover_equal(const wl_cover *a, const wl_cover *b) {
    return a->universe == b->universe && same_bytes(&a->ends, &b->ends) &&
           same_bytes(&a->elements, &b->elements);
}

/* The size of the smallest set that holds each element, or 0. */
static uint32_t *smallest_sets(const wl_cover *cover, wl_error *error) {
    uint32_t *smallest = wl_alloc(cover->universe, sizeof *smallest, error);
    for (size_t index = 0; smallest && index < cover->set_count; index++) {
        wl_set set = wl_cover_set(cover, index);
        for (size_t i = 0; i < set.size; i++)
            if (!smallest[set.elements[i]] || smallest[set.elements[i]] > set.size)
                smallest[set.elements[i]] = (uint32_t)set.size;
    }
    return smallest;
}

bool wl_cover_bound(size_t *bound, const wl_cover *cover, wl_error *error) {
    uint32_t *sizes = smallest_sets(cover, error);
    if (!sizes)
        return false;
    /* Each set of a cover gives its elements a total of 1 or more. The sum is exact, since a
     * floating-point sum that falls just short of an integer would lock out the largest cover. */
    wl_sort_numbers(sizes, cover->universe);
    mpq_t sum, term;
    mpq_inits(sum, term, NULL);
    for (size_t first = 0, end = 0; first < cover->universe; first = end) {
        while (end < cover->universe && sizes[end] == sizes[first])
            end++;
        if (sizes[first]) {
            mpq_set_ui(term, end - first, sizes[first]);
            mpq_canonicalize(term);
            mpq_add(sum, sum, term);
        }
    }
    mpz_fdiv_q(mpq_numref(term), mpq_numref(sum), mpq_denref(sum));
    *bound = mpz_get_ui(mpq_numref(term));
    mpq_clears(sum, term, NULL);
    wl_free(sizes);
    /* No two sets of a cover share an anchor. */
    bool anchored = cover->anchors > 0;
    for (size_t index = 0; anchored && index < cover->set_count; index++)
        anchored = wl_cover_set(cover, index).elements[0] < cover->anchors;
    *bound = anchored ? wl_min(*bound, cover->anchors) : *bound;
    return true;
}

bool wl_cover_find_orphan(size_t *element, const wl_cover *cover, wl_error *error) {
    uint32_t *sizes = smallest_sets(cover, error);
    if (!sizes)
        return false;
    *element = SIZE_MAX;
    for (size_t i = cover->universe; i-- > 0;)
        *element = sizes[i] ? *element : i;
    wl_free(sizes);
    return true;
}

bool wl_cover_find_flaw(wl_flaw *flaw, const wl_cover *cover, const wl_choice *choice,
                        wl_error *error) {
    uint32_t *holder = wl_alloc(cover->universe, sizeof *holder, error); /* its set, plus 1 */
    if (!holder)
        return false;
    *flaw = (wl_flaw){SIZE_MAX, {SIZE_MAX, SIZE_MAX}};
    for (size_t at = 0; at < wl_choice_size(choice) && flaw->element == SIZE_MAX; at++) {
        size_t index = wl_choice_at(choice, at);
        wl_set set = wl_cover_set(cover, index);
        for (size_t i = set.size; i-- > 0;) {
            if (holder[set.elements[i]])
                *flaw = (wl_flaw){set.elements[i], {holder[set.elements[i]] - 1, index}};
            holder[set.elements[i]] = (uint32_t)index + 1;
        }
    }
    for (size_t i = 0; i < cover->universe && flaw->element == SIZE_MAX; i++)
        if (!holder[i])
            flaw->element = i;
    wl_free(holder);
    return true;
}

void wl_cover_write(wl_buffer *out, const wl_cover *cover) {
    wl_buffer_printf(out, "%zu\n%zu\n", cover->universe, cover->set_count);
    for (size_t index = 0; index < cover->set_count; index++) {
        wl_set set = wl_cover_set(cover, index);
        for (size_t i = 0; i < set.size; i++)
            wl_buffer_printf(out, "%u%c", set.elements[i], i + 1 < set.size ? ' ' : '\n');
    }
}
