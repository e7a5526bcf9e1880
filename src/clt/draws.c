#include "clt/draws.h"

/* Under --lambda each slot has a stream of its own. Under --security the slots share one, since
 * libsodium is several times as fast on a long piece as on many short ones. */
static void draw(const wl_key *key, wl_limb *out, size_t limbs, wl_purpose purpose, size_t row,
                 wl_slots slots) {
    size_t size = limbs * sizeof *out;
    if (key->params.model == WL_MODEL_SECURITY) {
        wl_random_range(&key->seed, out, slots.count * size, slots.first * size, purpose, row);
        return;
    }
    for (size_t i = 0; i < slots.count; i++)
        wl_random_bytes(&key->seed, out + i * limbs, size,
                        (wl_draw){purpose, row, slots.first + i});
}

void wl_draw_factors(const wl_key *key, wl_limb *factors, size_t element, wl_slots slots) {
    const wl_slot_shape *shape = &key->shape;
    draw(key, factors, shape->prime_count * shape->factor_limbs, WL_DRAW_LEVEL, element, slots);
    for (size_t i = 0; i < slots.count * shape->prime_count; i++)
        wl_limbs_mask(factors + i * shape->factor_limbs, shape->prime_bits + WL_FACTOR_EXTRA_BITS);
}

void wl_draw_plains(const wl_key *key, wl_plains *out, wl_purpose purpose, size_t row,
                    wl_slots slots) {
    /* 1 + floor(u (g - 1)), for a fraction u that is two limbs longer than g. */
    size_t limbs = wl_limbs_for(key->params.plain_bits), longer = limbs + 2;
    wl_limb fractions[WL_SLOT_BATCH * (WL_MAX_PLAIN_LIMBS + 2)];
    wl_limb range[WL_MAX_PLAIN_LIMBS], product[2 * WL_MAX_PLAIN_LIMBS + 2];
    draw(key, fractions, longer, purpose, row, slots);
    for (size_t i = 0; i < slots.count; i++) {
        const wl_limb *g = key->plain_moduli + (slots.first + i) * limbs;
        const wl_limb *u = fractions + i * longer;
        if (limbs == 1) {
            wl_wide high = 0;
            for (size_t j = 0; j < 3; j++)
                high = (high + (wl_wide)u[j] * (*g - 1)) >> 64;
            out->limbs[i] = (wl_limb)high + 1;
        } else {
            mpn_sub_1(range, g, (mp_size_t)limbs, 1);
            mpn_mul(product, u, (mp_size_t)longer, range, (mp_size_t)limbs);
            mpn_add_1(out->limbs + i * limbs, product + longer, (mp_size_t)limbs, 1);
        }
    }
    wl_wipe(fractions, slots.count * longer * sizeof *fractions);
    wl_wipe(range, sizeof range);
    wl_wipe(product, sizeof product);
}

void wl_multiply_plains(const wl_key *key, wl_plains *product, const wl_limb *factor,
                        wl_slots slots) {
    size_t limbs = wl_limbs_for(key->params.plain_bits);
    const wl_limb *g = key->plain_moduli + slots.first * limbs;
    if (limbs == 1) {
        for (size_t i = 0; i < slots.count; i++)
            product->limbs[i] = (wl_limb)((wl_wide)product->limbs[i] * factor[i] % g[i]);
        return;
    }
    wl_limb whole[2 * WL_MAX_PLAIN_LIMBS], quotient[WL_MAX_PLAIN_LIMBS + 1];
    mp_size_t size = (mp_size_t)limbs;
    for (size_t at = 0; at < slots.count * limbs; at += limbs) {
        mpn_mul_n(whole, product->limbs + at, factor + at, size);
        mpn_tdiv_qr(quotient, product->limbs + at, 0, whole, 2 * size, g + at, size);
    }
    wl_wipe(whole, sizeof whole);
    wl_wipe(quotient, sizeof quotient);
}

void wl_add_noise(const wl_key *key, mpz_t *values, size_t bits, size_t row, wl_slots slots,
                  wl_limb *spare) {
    size_t limbs = wl_limbs_for(bits + 1);
    mpz_t noise, g;
    draw(key, spare, limbs, WL_DRAW_NOISE, row, slots);
    for (size_t i = 0; i < slots.count; i++, spare += limbs) {
        /* The bit above the magnitude is the sign. */
        bool negative = spare[bits / 64] >> bits % 64 & 1;
        wl_limbs_mask(spare, bits);
        (negative ? mpz_submul : mpz_addmul)(values[i], wl_view(noise, spare, wl_limbs_for(bits)),
                                             wl_key_plain_modulus(key, g, slots.first + i));
    }
}
