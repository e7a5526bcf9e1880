/* Barrett's reduction over the products of barrett_products.h, and the two chains that use it.
 *
 * With n digits and R = B^n, each modulus is doubled until it is m, between R / 2^32 and R / 2^31.
 * Every value is at most 64 m in magnitude, so a doubled product x is below R^2 / 8B. Then:
 *
 *   1. x / B^(n - 1) fits n digits.
 *   2. Times the reciprocal B^(2n - 1) / m, and over R, that is x / m to within 1.
 *   3. The columns below R are dropped, so the quotient q is within n + 2 <= 64.
 *   4. x - q m is again at most 64 m. That is far below R / 2, so its low n digits are all of it.
 */
#include <fenv.h>
#include <string.h>

#include "arith/barrett.h"
#include "arith/barrett_products.h"

enum { SPARE_BITS = 31, FASTER_FROM_BITS = 1024 };

_Static_assert(WL_BARRETT_MOST_BITS + SPARE_BITS <= MOST_DIGITS * DIGIT_BITS, "digits must fit");
_Static_assert((int)WL_BARRETT_LANES == (int)LANES, "a candidate to a lane");

typedef struct {
    size_t size, limbs;
    const wl_limb *moduli;
    vec minus_m[MOST_DIGITS], reciprocal[MOST_DIGITS];
    vec values[2][MOST_DIGITS];
    vec columns[2 * MOST_DIGITS], estimate[MOST_DIGITS + 2], quotient[MOST_DIGITS];
    factor by_minus_m, by_reciprocal, spare;
} chain;

/* Half the work is additions. AMD's cores have pipes for those, where most of Intel's would take
 * them from the FMAs. */
bool wl_barrett_suits(size_t bits) {
    return FASTER_FROM_BITS <= bits && bits <= WL_BARRETT_MOST_BITS && __builtin_cpu_is("amd") &&
           fegetround() == FE_TONEAREST;
}

/* Its digits are as large as B, until carry_once has made them signed. */
static void load_lane(vec *digits, size_t size, size_t lane, mpz_srcptr value) {
    double sign = mpz_sgn(value);
    for (size_t i = 0, bit = 0; i < size; i++, bit += DIGIT_BITS) {
        mp_size_t at = (mp_size_t)(bit / 64);
        wl_wide both = (wl_wide)mpz_getlimbn(value, at + 1) << 64 | mpz_getlimbn(value, at);
        digits[i][lane] = sign * (double)((wl_limb)(both >> bit % 64) % (wl_limb)BASE);
    }
}

static mpz_srcptr modulus_in(const chain *c, mpz_ptr view, size_t lane) {
    return wl_view(view, c->moduli + lane * c->limbs, c->limbs);
}

static void chain_init(chain *c, const wl_limb *moduli, size_t bits) {
    assert(bits <= WL_BARRETT_MOST_BITS);
    memset(c, 0, sizeof *c);
    c->moduli = moduli;
    c->limbs = wl_limbs_for(bits);
    c->size = wl_max(4, 2 * wl_ceil_div(bits + SPARE_BITS, 2 * (size_t)DIGIT_BITS));
    mpz_t m, reciprocal, view;
    mpz_inits(m, reciprocal, NULL);
    for (size_t lane = 0; lane < LANES; lane++) {
        mpz_srcptr modulus = modulus_in(c, view, lane);
        mpz_mul_2exp(m, modulus, c->size * DIGIT_BITS - SPARE_BITS - mpz_sizeinbase(modulus, 2));
        mpz_set_ui(reciprocal, 0);
        mpz_setbit(reciprocal, (2 * c->size - 1) * DIGIT_BITS);
        mpz_tdiv_q(reciprocal, reciprocal, m);
        mpz_neg(m, m);
        load_lane(c->minus_m, c->size, lane, m);
        load_lane(c->reciprocal, c->size, lane, reciprocal);
    }
    wl_mpz_wipe(m, reciprocal, NULL);
    carry_once(c->minus_m, c->minus_m, c->size);
    carry_once(c->reciprocal, c->reciprocal, c->size);
    factor_init(&c->by_minus_m, c->minus_m, c->size, LOWER);
    factor_init(&c->by_reciprocal, c->reciprocal, c->size, UPPER);
}

/* Each lane's value, modulo its own modulus. */
static void store(const chain *c, wl_limb *out, const vec *digits) {
    mpz_t value, digit, view;
    mpz_init2(value, c->size * DIGIT_BITS + 128);
    mpz_init(digit);
    for (size_t lane = 0; lane < LANES; lane++) {
        mpz_set_ui(value, 0);
        for (size_t i = c->size; i-- > 0;) {
            mpz_mul_2exp(value, value, DIGIT_BITS);
            mpz_set_si(digit, (long)digits[i][lane]);
            mpz_add(value, value, digit);
        }
        mpz_mod(value, value, modulus_in(c, view, lane));
        wl_limbs_set(out + lane * c->limbs, c->limbs, value);
    }
    wl_mpz_wipe(value, digit, NULL);
}

/* The product in `columns`, less a multiple of m. */
static void reduce(chain *c, vec *out) {
    size_t size = c->size;
    carry_once(c->quotient, c->columns + size - 1, size);
    for (size_t i = 0; i < size + 2; i++)
        c->estimate[i] = ZERO;
    add_half(c->estimate, c->quotient, &c->by_reciprocal, UPPER);
    carry_once(c->quotient, c->estimate + 2, size);
    add_half(c->columns, c->quotient, &c->by_minus_m, LOWER);
    carry_once(out, c->columns, size);
}

/* All ones in the lanes whose number has this bit. */
WL_INLINE vec lanes_with_bit(const chain *c, const wl_limb *numbers, size_t bit) {
    const long long *at = (const long long *)numbers + bit / 64;
    words limbs = {at[0], at[c->limbs], at[2 * c->limbs], at[3 * c->limbs]};
    return (vec)(-(limbs >> bit % 64 & 1));
}

void wl_barrett_power_of_two(wl_limb *out, const wl_limb *moduli, const wl_limb *exponents,
                             size_t bits) {
    chain c;
    chain_init(&c, moduli, bits);
    vec *power = c.values[0];
    power[0] = vec_all(1);
    for (size_t bit = bits; bit-- > 0;) {
        vec scale = _mm256_blendv_pd(vec_all(1), vec_all(2), lanes_with_bit(&c, exponents, bit));
        square(c.columns, power, scale, c.size);
        reduce(&c, power);
    }
    store(&c, out, power);
    wl_wipe(&c, sizeof c);
}

static void swap_lanes(vec *a, vec *b, size_t size, vec chosen) {
    for (size_t i = 0; i < size; i++) {
        vec was = a[i];
        a[i] = _mm256_blendv_pd(was, b[i], chosen);
        b[i] = _mm256_blendv_pd(b[i], was, chosen);
    }
}

/* V_2k = V_k^2 - 2, and V_(2k + 1) = V_k V_(k + 1) - P. */
void wl_barrett_lucas(wl_limb *out, wl_limb *out_next, const wl_limb *moduli,
                      const wl_limb *indices, const wl_limb *parameters, size_t bits) {
    chain c;
    chain_init(&c, moduli, bits);
    vec *term = c.values[0], *next = c.values[1], p = ZERO;
    for (size_t lane = 0; lane < LANES; lane++)
        p[lane] = (double)parameters[lane];
    term[0] = vec_all(2);
    next[0] = p;
    for (size_t bit = bits; bit-- > 0;) {
        vec ones = lanes_with_bit(&c, indices, bit);
        swap_lanes(term, next, c.size, ones);
        multiply(c.columns, term, next, c.size, &c.spare);
        c.columns[0] -= p;
        reduce(&c, next);
        square(c.columns, term, vec_all(1), c.size);
        c.columns[0] -= vec_all(2);
        reduce(&c, term);
        swap_lanes(term, next, c.size, ones);
    }
    store(&c, out, term);
    store(&c, out_next, next);
    wl_wipe(&c, sizeof c);
}
