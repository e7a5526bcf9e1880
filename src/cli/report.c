#include "cli/report.h"

#include <stdarg.h>

#include "base/system.h"

void wl_report_line(FILE *to, const char *label, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    fprintf(to, "%-13s", label);
    vfprintf(to, format, arguments);
    fputc('\n', to);
    va_end(arguments);
}

static void report_merging(FILE *to, const wl_merged *merged, size_t set_count) {
    if (merged->group_count)
        wl_report_line(to, "merging", "%zu groups make %zu rows, and a solution takes up to %zu",
                       merged->group_count, merged->rows.set_count, merged->bound);
    else if (merged->rows.set_count < set_count)
        wl_report_line(to, "merging", "none, but identical sets share a row: %zu rows",
                       merged->rows.set_count);
    else
        wl_report_line(to, "merging", "none: each set is a row");
}

void wl_report_lock(FILE *to, const wl_header *header, const wl_instance *instance,
                    double file_bytes) {
    const wl_params *p = &header->params;
    const wl_puzzle *puzzle = &instance->puzzle;
    wl_report_line(to, "puzzle", "%.*s", (int)puzzle->summary.size - 1, puzzle->summary.data);
    wl_report_line(to, "instance", "%zu elements, %zu sets", puzzle->cover.universe,
                   puzzle->cover.set_count);
    if (header->version > 1)
        report_merging(to, &instance->merged, puzzle->cover.set_count);
    wl_report_line(to, "scheme", "%s, for a message of %zu bytes", wl_scheme_names[header->scheme],
                   header->message_bytes);
    if (p->model == WL_MODEL_SECURITY)
        wl_report_line(to, "parameters",
                       "security %zu, kappa %zu, eta %zu, slots %zu, rho %zu, nu %zu", p->lambda,
                       p->degree, p->modulus_bits, p->slot_count, p->noise_bits, p->margin_bits);
    else
        wl_report_line(to, "parameters",
                       "lambda %zu, model %s, kappa %zu, eta %zu, slots %zu, nu %zu", p->lambda,
                       wl_model_names[p->model], p->degree, p->modulus_bits, p->slot_count,
                       p->margin_bits);
    wl_report_line(to, "file", "%s: %zu encodings of %s", wl_bytes_label(file_bytes).text,
                   wl_row_count(header) - wl_part_start(header, WL_PART_SETS),
                   wl_bytes_label(8 * (double)header->row_limbs).text);
}

void wl_report_lock_json(wl_json *json, const wl_header *header, const wl_instance *instance,
                         double file_bytes) {
    const wl_puzzle *puzzle = &instance->puzzle;
    wl_json_string(json, "kind", puzzle->kind->name);
    wl_json_number(json, "universe", (double)puzzle->cover.universe);
    wl_json_number(json, "sets", (double)header->set_count);
    wl_json_number(json, "puzzle_sets", (double)puzzle->cover.set_count);
    wl_json_number(json, "groups", (double)instance->merged.group_count);
    wl_json_string(json, "scheme", wl_scheme_names[header->scheme]);
    wl_json_string(json, "model", wl_model_names[header->params.model]);
    for (size_t i = 0; i < WL_HEADER_NUMBERS; i++)
        wl_json_number(json, wl_header_number_names[i], (double)wl_header_number(header, i));
    wl_json_number(json, "rows",
                   (double)(wl_row_count(header) - wl_part_start(header, WL_PART_SETS)));
    wl_json_number(json, "row_bytes", 8 * (double)header->row_limbs);
    wl_json_number(json, "file_bytes", file_bytes);
}

wl_hex_digest wl_digest_hex(const wl_digest *digest) {
    wl_hex_digest hex;
    sodium_bin2hex(hex.text, sizeof hex.text, digest->bytes, sizeof digest->bytes);
    return hex;
}
