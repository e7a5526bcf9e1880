/* Each search goes from sieving to Fermat tests, and then waits for the final test. Those come in
 * rounds, so that the lanes are always full. */
#include "arith/primes.h"

#include <sodium.h>

#include "arith/primality.h"
#include "arith/sieve.h"

/* The vector kernels leave their candidates' digits on the stack, down to this depth. */
enum { KERNEL_STACK_BYTES = 160 << 10 };

typedef enum { SEARCHING, PROBABLE, FOUND } stage;

typedef struct {
    stage stage;
    uint32_t next;   /* the odd numbers from its start that have been passed or handed out */
    uint32_t sieved; /* likewise, that have been sieved */
} search;

typedef struct {
    wl_sieve sieve;
    wl_tester tester;
    const wl_limb *starts;
    uint32_t *gaps;
    size_t count;
    search *searches;
    uint8_t *composite; /* a window for each search */
} hunt;

static void place(const hunt *h, size_t lane, size_t index, uint32_t gap) {
    size_t limbs = h->tester.limbs;
    mpn_add_1(h->tester.candidates + lane * limbs, h->starts + index * limbs, (mp_size_t)limbs,
              gap);
}

/* Puts a search's next survivor of the sieve in a lane, and sets `*gap` to its distance. */
static bool place_next(const hunt *h, uint32_t *gap, size_t lane, size_t index, wl_error *error) {
    search *s = &h->searches[index];
    size_t window = h->sieve.window;
    uint8_t *composite = h->composite + index * window;
    for (;; s->next++) {
        if (s->next == s->sieved) {
            place(h, lane, index, 2 * s->next);
            if (!wl_sieve_run(&h->sieve, composite, h->tester.candidates + lane * h->tester.limbs,
                              1, error))
                return false;
            s->sieved += (uint32_t)window;
        }
        if (s->next + window < s->sieved || !composite[s->next + window - s->sieved])
            break;
    }
    *gap = 2 * s->next++;
    place(h, lane, index, *gap);
    return true;
}

/* Up to a lane each for the first searches at this stage. If they are fewer, they repeat. */
static bool pick(const hunt *h, size_t *indices, size_t *first, stage wanted) {
    size_t found = 0;
    while (*first < h->count && h->searches[*first].stage != wanted)
        ++*first;
    for (size_t index = *first; index < h->count && found < h->tester.width; index++)
        if (h->searches[index].stage == wanted)
            indices[found++] = index;
    for (size_t lane = found; found && lane < h->tester.width; lane++)
        indices[lane] = indices[lane - found];
    return found > 0;
}

static bool filter_all(hunt *h, wl_error *error) {
    size_t indices[WL_MAX_CANDIDATES] = {0}, first = 0;
    uint32_t gaps[WL_MAX_CANDIDATES] = {0};
    while (pick(h, indices, &first, SEARCHING)) {
        for (size_t lane = 0; lane < h->tester.width; lane++)
            if (!place_next(h, &gaps[lane], lane, indices[lane], error))
                return false;
        /* A search in several lanes has its nearest candidate in the first. */
        for (unsigned passed = wl_test_fermat(&h->tester); passed; passed &= passed - 1) {
            int lane = __builtin_ctz(passed);
            search *s = &h->searches[indices[lane]];
            if (s->stage == SEARCHING) {
                s->stage = PROBABLE;
                s->next = gaps[lane] / 2 + 1;
                h->gaps[indices[lane]] = gaps[lane];
            }
        }
    }
    return true;
}

/* Returns whether all passed. The others search on. */
static bool confirm_all(hunt *h) {
    size_t indices[WL_MAX_CANDIDATES] = {0}, first = 0;
    bool all = true;
    while (pick(h, indices, &first, PROBABLE)) {
        for (size_t lane = 0; lane < h->tester.width; lane++)
            place(h, lane, indices[lane], h->gaps[indices[lane]]);
        unsigned passed = wl_test_baillie_psw(&h->tester);
        for (size_t lane = 0; lane < h->tester.width; lane++) {
            h->searches[indices[lane]].stage = passed >> lane & 1 ? FOUND : SEARCHING;
            all = all && passed >> lane & 1;
        }
    }
    return all;
}

bool wl_prime_gaps(wl_kernel kernel, uint32_t *gaps, const wl_limb *starts, size_t count,
                   size_t bits, wl_error *error) {
    hunt h = {.starts = starts, .count = count, .searches = wl_alloc(count, sizeof(search), error)};
    h.gaps = gaps;
    bool ok = h.searches && wl_sieve_init(&h.sieve, kernel, bits, error) &&
              wl_tester_init(&h.tester, kernel, bits, error);
    h.composite = ok ? wl_alloc(count, h.sieve.window, error) : NULL;
    ok = h.composite && wl_sieve_run(&h.sieve, h.composite, starts, count, error);
    for (size_t index = 0; ok && index < count; index++)
        h.searches[index].sieved = (uint32_t)h.sieve.window;
    do
        ok = ok && filter_all(&h, error);
    while (ok && !confirm_all(&h));
    if (kernel != WL_KERNEL_GMP)
        sodium_stackzero(KERNEL_STACK_BYTES);
    wl_free(h.composite);
    wl_free(h.searches);
    wl_tester_clear(&h.tester);
    wl_sieve_clear(&h.sieve);
    return ok;
}
