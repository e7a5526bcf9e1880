#include "scheme/header.h"

const char *const wl_scheme_names[2] = {"bits", "kem"};

const char *const wl_header_number_names[WL_HEADER_NUMBERS] = {
    "lambda", "kappa", "eta",           "slots",    "rho",         "alpha",
    "beta",   "nu",    "message_bytes", "wif_form", "selector_rho"};

size_t wl_header_stored_numbers(const wl_header *header) {
    return WL_HEADER_NUMBERS - (header->version == 1);
}

size_t *wl_header_number_at(wl_header *header, size_t index) {
    assert(index < WL_HEADER_NUMBERS);
    wl_params *params = &header->params;
    size_t *numbers[WL_HEADER_NUMBERS] = {&params->lambda,
                                          &params->degree,
                                          &params->modulus_bits,
                                          &params->slot_count,
                                          &params->noise_bits,
                                          &params->plain_bits,
                                          &params->multiplier_bits,
                                          &params->margin_bits,
                                          &header->message_bytes,
                                          &header->wif_form,
                                          &params->selector_noise_bits};
    return numbers[index];
}

size_t wl_header_number(const wl_header *header, size_t index) {
    wl_header copy = *header;
    return *wl_header_number_at(&copy, index);
}

static wl_digest instance_digest(const wl_puzzle *puzzle, const wl_cover *sets) {
    wl_hash hash;
    wl_hash_init(&hash, "witlock instance");
    wl_hash_string(&hash, puzzle->kind->name);
    wl_hash_field(&hash, puzzle->clean.data, puzzle->clean.size);
    wl_hash_number(&hash, sets->universe);
    wl_hash_field(&hash, sets->ends.data, sets->ends.size);
    wl_hash_field(&hash, sets->elements.data, sets->elements.size);
    wl_digest digest;
    wl_hash_final(&hash, digest.bytes);
    return digest;
}

wl_digest wl_puzzle_digest(const wl_puzzle *puzzle) {
    return instance_digest(puzzle, &puzzle->cover);
}

wl_digest wl_header_digest(const wl_header *header, const wl_instance *instance) {
    const wl_puzzle *puzzle = &instance->puzzle;
    wl_digest digest = instance_digest(puzzle, &instance->merged.rows);
    wl_hash hash;
    wl_hash_init(&hash, "witlock header");
    wl_hash_number(&hash, header->version);
    wl_hash_string(&hash, wl_scheme_names[header->scheme]);
    wl_hash_string(&hash, wl_model_names[header->params.model]);
    for (size_t i = 0; i < wl_header_stored_numbers(header); i++)
        wl_hash_number(&hash, wl_header_number(header, i));
    wl_hash_number(&hash, header->row_limbs);
    wl_hash_bytes(&hash, &digest, sizeof digest);
    if (header->version > 1)
        wl_hash_field(&hash, instance->merged.groups, puzzle->cover.set_count * sizeof(uint32_t));
    wl_hash_final(&hash, digest.bytes);
    return digest;
}

size_t wl_part_size(const wl_header *header, wl_part part) {
    if (part == WL_PART_X0 || part == WL_PART_PZT)
        return 1;
    if (part == WL_PART_SETS)
        return header->set_count;
    return header->scheme == WL_SCHEME_BITS ? 8 * header->message_bytes : 0;
}

size_t wl_part_start(const wl_header *header, wl_part part) {
    size_t start = 0;
    for (wl_part before = WL_PART_X0; before < part; before++)
        start += wl_part_size(header, before);
    return start;
}

wl_part wl_part_of(const wl_header *header, size_t *index, size_t row) {
    assert(row < wl_row_count(header));
    wl_part part = WL_PART_X0;
    for (; part < WL_PART_BITS && row >= wl_part_size(header, part); part++)
        row -= wl_part_size(header, part);
    *index = row;
    return part;
}
