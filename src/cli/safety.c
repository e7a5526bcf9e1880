#include "cli/safety.h"

#include <math.h>

#include "puzzle/lookup.h"

bool wl_safety_judge(wl_safety *safety, const wl_header *header, const wl_instance *instance,
                     wl_error *error) {
    wl_choice distinct = {0};
    bool ok = wl_cover_list_originals(&distinct, &instance->merged.rows, error) &&
              wl_puzzle_strength(&safety->puzzle, &instance->puzzle, error);
    safety->params = header->params;
    safety->lock = wl_assess(&header->params, wl_choice_size(&distinct) < header->set_count);
    wl_buffer_clear(&distinct);
    return ok;
}

static void print_attack(FILE *to, const wl_attack *attack) {
    fprintf(to, "    %-43s", attack->name);
    if (!isfinite(attack->cost))
        fprintf(to, "%s\n", attack->note);
    else if (attack->dimension)
        fprintf(to, "2^%.0f, in dimension %zu with block size %zu\n", attack->cost,
                attack->dimension, attack->block);
    else if (attack->list_bits > 0)
        fprintf(to, "2^%.0f, with lists of 2^%.0f\n", attack->cost, attack->list_bits);
    else
        fprintf(to, "2^%.0f\n", attack->cost);
}

static void print_search(FILE *to, const wl_strength *strength) {
    if (strength->verdict == WL_ESTIMATED)
        wl_report_line(to, "search", "Our solver's whole search is estimated at 2^%.0f steps.",
                       strength->log2_steps);
    else
        wl_report_line(to, "search", "Our solver %s in %.2g s (2^%.0f steps).",
                       strength->verdict == WL_SOLVED ? "solved the puzzle"
                                                      : "showed that the puzzle has no solution",
                       strength->seconds, strength->log2_steps);
    wl_report_line(to, "",
                   "A prize is only as safe as the weaker of the lock and the puzzle, and a better "
                   "solver may need far less.");
}

void wl_safety_print(FILE *to, const wl_safety *safety, bool in_full) {
    const wl_assessment *lock = &safety->lock;
    const wl_attack *cheapest = &lock->attacks[lock->cheapest];
    const char *toy = lock->toy ? " This lock is a toy." : "";
    if (safety->params.model == WL_MODEL_SECURITY)
        wl_report_line(to, "security",
                       "CLT13 has no proof. Level %zu is a bound against known attacks, "
                       "extrapolated from small ones.%s",
                       safety->params.lambda, toy);
    else
        wl_report_line(to, "security",
                       "CLT13 has no proof, and lambda %zu is nominal: it is the cost in the 2013 "
                       "model alone.%s",
                       safety->params.lambda, toy);
    wl_report_line(to, "", "The cheapest attack with an estimate takes about 2^%.0f cycles: %s.",
                   cheapest->cost, cheapest->name);
    for (size_t i = 0; in_full && i < WL_ATTACK_COUNT; i++)
        print_attack(to, &lock->attacks[i]);
    print_search(to, &safety->puzzle);
}

static void print_attack_json(wl_json *json, const wl_attack *attack) {
    wl_json_open(json, NULL, '{');
    wl_json_string(json, "name", attack->name);
    wl_json_number(json, "log2_cost", attack->cost);
    if (!isfinite(attack->cost))
        wl_json_string(json, "note", attack->note);
    if (attack->dimension) {
        wl_json_number(json, "dimension", (double)attack->dimension);
        wl_json_number(json, "block_size", (double)attack->block);
    }
    if (attack->list_bits > 0)
        wl_json_number(json, "log2_list_length", attack->list_bits);
    wl_json_close(json, '}');
}

void wl_safety_print_json(wl_json *json, const wl_safety *safety) {
    static const char *const verdicts[] = {"solved", "unsolvable", "estimated"};
    const wl_assessment *lock = &safety->lock;
    wl_json_number(json, "solver_seconds", safety->puzzle.seconds);
    wl_json_open(json, "security", '{');
    wl_json_bool(json, "proved", false);
    wl_json_bool(json, "toy", lock->toy);
    wl_json_string(json, "cheapest", lock->attacks[lock->cheapest].name);
    wl_json_number(json, "log2_cost", lock->attacks[lock->cheapest].cost);
    wl_json_open(json, "attacks", '[');
    for (size_t i = 0; i < WL_ATTACK_COUNT; i++)
        print_attack_json(json, &lock->attacks[i]);
    wl_json_close(json, ']');
    wl_json_open(json, "search", '{');
    wl_json_string(json, "outcome", verdicts[safety->puzzle.verdict]);
    wl_json_number(json, "log2_steps", safety->puzzle.log2_steps);
    wl_json_close(json, '}');
    wl_json_close(json, '}');
}
