#include "arith/folding.h"

#include <string.h>

void wl_fold_prepare(wl_limb *table, size_t size, mpz_srcptr prime) {
    assert(mpz_size(prime) <= size);
    mpz_t power;
    mpz_init2(power, 64 * (size + 2));
    mpz_setbit(power, 64 * (size - 1));
    for (size_t at = 0; at < wl_fold_table_limbs(size); at += size) {
        mpz_mul_2exp(power, power, 64);
        mpz_tdiv_r(power, power, prime);
        wl_limbs_set(table + at, size, power);
    }
    wl_mpz_wipe(power, NULL);
}

void wl_fold(mpz_ptr out, mpz_srcptr value, const wl_limb *table, size_t size) {
    assert(mpz_sgn(value) >= 0 && mpz_size(value) <= 2 * size + 4 && out != value);
    size_t length = mpz_size(value);
    if (length <= size + 2) {
        mpz_set(out, value);
    } else {
        const wl_limb *from = mpz_limbs_read(value);
        wl_limb *to = memcpy(mpz_limbs_write(out, (mp_size_t)size + 2), from, size * sizeof *from);
        wl_wide carry = 0;
        for (size_t i = size; i < length; i++, table += size)
            carry += mpn_addmul_1(to, table, (mp_size_t)size, from[i]);
        to[size] = (wl_limb)carry;
        to[size + 1] = (wl_limb)(carry >> 64);
        mpz_limbs_finish(out, (mp_size_t)size + 2);
    }
}
