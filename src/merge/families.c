#include "merge/families.h"

#include "puzzle/lookup.h"

static void list_holders(wl_families *f) {
    const wl_cover *cover = f->cover;
    for (int pass = 0; pass < 2; pass++) {
        /* The first pass counts. The second fills each list from its end, so that it rises. */
        for (size_t index = cover->set_count; index-- > 0;) {
            wl_set set = wl_cover_set(cover, index);
            for (size_t i = 0; f->originals[index] == index && i < set.size; i++) {
                uint32_t *start = &f->holder_starts[set.elements[i]];
                if (pass == 0)
                    ++*start;
                else
                    f->holders[--*start] = (uint32_t)index;
            }
        }
        for (size_t element = 0; pass == 0 && element < cover->universe; element++)
            f->holder_starts[element + 1] += f->holder_starts[element];
    }
}

bool wl_families_init(wl_families *f, const wl_cover *cover, wl_error *error) {
    *f = (wl_families){.cover = cover,
                       .originals = wl_cover_originals(cover, error),
                       .holder_starts = wl_alloc(cover->universe + 1, sizeof(uint32_t), error),
                       .holders = wl_alloc(wl_cover_entries(cover), sizeof(uint32_t), error),
                       .inside = wl_alloc(cover->universe, sizeof(uint32_t), error),
                       .privates = wl_alloc(cover->universe, sizeof(uint32_t), error),
                       .optional = wl_alloc(cover->set_count, sizeof(uint32_t), error),
                       .taken = wl_alloc(cover->universe, 1, error)};
    bool ok = f->originals && f->holder_starts && f->holders && f->inside && f->privates &&
              f->optional && f->taken;
    if (!ok)
        return false;
    for (size_t index = 0; index < cover->set_count; index++)
        if (f->originals[index] == index)
            wl_choice_add(&f->distinct, index);
    list_holders(f);
    return wl_buffer_check(&f->distinct, error);
}

void wl_families_clear(wl_families *f) {
    wl_free(f->originals);
    wl_buffer_clear(&f->distinct);
    wl_free(f->holder_starts);
    wl_free(f->holders);
    wl_free(f->inside);
    wl_free(f->privates);
    wl_free(f->optional);
    wl_free(f->taken);
    *f = (wl_families){0};
}

/* A walk first covers the private elements in turn. It then adds optional sets: those that hold no
 * private element. */
typedef struct {
    wl_families *families;
    wl_walk_limits limits;
    size_t private_count, optional_count;
    uint32_t chosen[WL_FAMILY_SETS];
    size_t depth, found;
    bool given_up;
} walk;

static void sort_out(walk *w, wl_set group) {
    wl_families *f = w->families;
    for (size_t at = 0; at < group.size; at++) {
        wl_set set = wl_cover_set(f->cover, group.elements[at]);
        for (size_t i = 0; i < set.size; i++)
            if (++f->inside[set.elements[i]] == wl_holders_of(f, set.elements[i]).size)
                f->privates[w->private_count++] = set.elements[i];
        f->work += 3 * set.size;
    }
    for (size_t at = 0; at < group.size; at++) {
        wl_set set = wl_cover_set(f->cover, group.elements[at]);
        bool optional = true;
        for (size_t i = 0; i < set.size; i++)
            optional =
                optional && f->inside[set.elements[i]] < wl_holders_of(f, set.elements[i]).size;
        if (optional)
            f->optional[w->optional_count++] = group.elements[at];
    }
    for (size_t at = 0; at < group.size; at++) {
        wl_set set = wl_cover_set(f->cover, group.elements[at]);
        for (size_t i = 0; i < set.size; i++)
            f->inside[set.elements[i]] = 0;
    }
}

static void mark(wl_families *f, wl_set set, uint8_t taken) {
    for (size_t i = 0; i < set.size; i++)
        f->taken[set.elements[i]] = taken;
}

/* Adds a set to the family if it is disjoint from the others, and goes on with `then`. */
static void try_set(walk *w, uint32_t index, void (*then)(walk *, size_t), size_t from) {
    wl_families *f = w->families;
    wl_set set = wl_cover_set(f->cover, index);
    f->work += set.size;
    w->given_up = f->work > w->limits.work_limit;
    for (size_t i = 0; i < set.size; i++)
        if (f->taken[set.elements[i]])
            return;
    w->given_up = w->given_up || w->depth == WL_FAMILY_SETS;
    if (w->given_up)
        return;
    mark(f, set, 1);
    w->chosen[w->depth++] = index;
    then(w, from);
    w->depth--;
    mark(f, set, 0);
}

static void add_optional(walk *w, size_t from) {
    if (w->depth > 0) {
        w->given_up = ++w->found > w->limits.most;
        if (!w->given_up && w->limits.visit)
            w->limits.visit(w->limits.context, w->chosen, w->depth);
    }
    for (size_t at = from; at < w->optional_count && !w->given_up; at++)
        try_set(w, w->families->optional[at], add_optional, at + 1);
}

static void cover_privates(walk *w, size_t from) {
    wl_families *f = w->families;
    for (; from < w->private_count && f->taken[f->privates[from]]; from++)
        f->work++;
    if (from == w->private_count) {
        add_optional(w, 0);
        return;
    }
    wl_set holders = wl_holders_of(f, f->privates[from]);
    for (size_t at = 0; at < holders.size && !w->given_up; at++)
        try_set(w, holders.elements[at], cover_privates, from + 1);
}

size_t wl_families_walk(wl_families *families, wl_set group, wl_walk_limits limits) {
    walk w = {.families = families, .limits = limits};
    sort_out(&w, group);
    cover_privates(&w, 0);
    return w.given_up ? SIZE_MAX : w.found;
}
