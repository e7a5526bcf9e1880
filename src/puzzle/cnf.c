/* DIMACS CNF, and the models that SAT solvers print. */
#include <stdlib.h>

#include "puzzle/formula.h"
#include "puzzle/puzzle.h"

static bool is_comment(wl_span line) {
    return wl_upper(*line.at) == 'C';
}

/* Leaves the rest of the "p cnf" line in `line`. */
static bool find_header(const wl_text *text, wl_line *line) {
    while (wl_text_next_data(text, line)) {
        wl_span word;
        bool title = wl_span_has_letter(line->span);
        if (wl_span_word(&line->span, &word, WL_SPACES) && wl_span_is(word, "p") &&
            wl_span_word(&line->span, &word, WL_SPACES) && wl_span_is(word, "cnf"))
            return true;
        if (!title)
            break;
    }
    return false;
}

bool wl_cnf_resembles(const wl_text *text) {
    return find_header(text, &(wl_line){0});
}

static bool read_literal(int32_t *literal, wl_span word, size_t variable_count, const wl_text *text,
                         size_t line, wl_error *error) {
    bool negative = *word.at == '-';
    size_t variable;
    if (!wl_span_number((wl_span){word.at + (negative || *word.at == '+'), word.end}, &variable))
        return wl_bad(text, line, error, "'%.*s' is not a literal", WL_QUOTE(word));
    if (variable > variable_count)
        return wl_bad(text, line, error, "literal %.*s is out of range: there are %zu variables",
                      WL_QUOTE(word), variable_count);
    *literal = negative ? -(int32_t)variable : (int32_t)variable;
    return true;
}

/* `sizes` has the declared numbers of variables and clauses. */
static bool read_clauses(wl_buffer *literals, wl_buffer *clean, const size_t sizes[2],
                         const wl_text *text, wl_line line, wl_error *error) {
    size_t clauses = 0;
    int32_t literal = 0;
    while (wl_text_next(text, &line)) {
        /* SATLIB's files end in "%" and "0". */
        if (wl_span_is(wl_span_trim(line.span, WL_SPACES), "%"))
            break;
        wl_span rest = wl_span_trim(wl_span_uncomment(line.span), WL_SPACES), word;
        if (rest.at == rest.end || is_comment(rest))
            continue;
        while (wl_span_word(&rest, &word, WL_SPACES)) {
            if (clauses == sizes[1])
                return wl_bad(text, line.number, error, "more clauses than the %zu declared",
                              sizes[1]);
            if (!read_literal(&literal, word, sizes[0], text, line.number, error))
                return false;
            if (!wl_cover_check_size(literals->size / sizeof literal, 0, 0, error))
                return wl_located(text, line.number, error);
            wl_buffer_append(literals, &literal, sizeof literal);
            wl_buffer_printf(clean, "%d%c", literal, literal ? ' ' : '\n');
            clauses += !literal;
        }
    }
    if (literal)
        return wl_bad(text, line.number, error, "the last clause does not end in 0");
    return clauses == sizes[1] ||
           wl_bad(text, line.number, error, "ends after %zu of the %zu clauses declared", clauses,
                  sizes[1]);
}

static bool read_cnf(wl_puzzle *puzzle, const wl_text *text, const wl_read_options *options,
                     wl_error *error) {
    (void)options;
    wl_line line = {0};
    size_t sizes[2];
    if (!find_header(text, &line) || !wl_span_numbers(line.span, sizes, 2))
        return wl_bad(text, line.number, error, "expected 'p cnf VARIABLES CLAUSES'");
    if (wl_max(sizes[0], sizes[1]) > WL_MAX_ELEMENTS)
        return wl_bad(text, line.number, error, "past the limit of %d variables or clauses",
                      WL_MAX_ELEMENTS);
    wl_buffer_printf(&puzzle->clean, "p cnf %zu %zu\n", sizes[0], sizes[1]);
    wl_buffer literals = {0};
    wl_formula *formula = NULL;
    if (read_clauses(&literals, &puzzle->clean, sizes, text, line, error) &&
        wl_buffer_check(&literals, error))
        formula = puzzle->data = wl_formula_new(sizes[0], (const int32_t *)(void *)literals.data,
                                                literals.size / sizeof(int32_t), error);
    wl_buffer_clear(&literals);
    if (!formula)
        return false;
    puzzle->free_bits = formula->variable_count - formula->used_count;
    wl_buffer_printf(&puzzle->summary, "a CNF formula with %zu variables and %zu clauses\n",
                     sizes[0], sizes[1]);
    return wl_formula_reduce(&puzzle->cover, formula, error) ||
           wl_located(text, line.number, error);
}

/* minisat's result file has "SAT" and bare literals. The competition format has "s" and "v" lines
 * among comments. */
static bool read_model(int8_t *values, size_t variable_count, const wl_text *text,
                       wl_error *error) {
    wl_line line = {0};
    bool any = false;
    while (wl_text_next_data(text, &line)) {
        wl_span rest = line.span, word;
        wl_span_word(&rest, &word, WL_LIST_SEPARATORS);
        if (wl_span_is(word, "s"))
            wl_span_word(&rest, &word, WL_SPACES);
        if (wl_span_is(word, "UNSAT") || wl_span_is(word, "UNSATISFIABLE") ||
            wl_span_is(word, "INDET") || wl_span_is(word, "UNKNOWN"))
            return wl_wrong(text, line.number, error, "the solver found no model: it says %.*s",
                            WL_QUOTE(word));
        if (!wl_span_is(word, "v")) {
            rest = line.span;
            if (is_comment(rest) || (wl_span_has_letter(rest) && !any))
                continue;
        }
        for (int32_t literal; wl_span_word(&rest, &word, WL_LIST_SEPARATORS); any = true) {
            if (!read_literal(&literal, word, variable_count, text, line.number, error))
                return false;
            int8_t value = literal > 0 ? 1 : -1;
            if (values[abs(literal)] == -value)
                return wl_wrong(text, line.number, error, "variable %d is both true and false",
                                abs(literal));
            values[abs(literal)] = value;
        }
    }
    return any || wl_bad(text, line.number, error,
                         "holds no model; minisat writes one to the file named after the formula");
}

static bool read_witness(const wl_puzzle *puzzle, wl_choice *choice, const wl_text *text,
                         const wl_read_options *options, wl_error *error) {
    (void)options;
    const wl_formula *formula = puzzle->data;
    int8_t *values = wl_alloc(formula->variable_count + 1, 1, error);
    bool ok = values && read_model(values, formula->variable_count, text, error);
    size_t clause = ok ? wl_formula_choose(choice, formula, values) : 0;
    wl_free(values);
    return ok && (!clause || wl_wrong(text, 0, error, "clause %zu is not satisfied", clause));
}

static void write_witness(const wl_puzzle *puzzle, wl_buffer *out, const wl_choice *choice) {
    const wl_formula *formula = puzzle->data;
    int8_t *values = wl_alloc(formula->variable_count + 1, 1, NULL);
    if (!values) {
        out->failed = true;
        return;
    }
    wl_formula_assign(values, formula, choice);
    wl_buffer_printf(out, "s SATISFIABLE\nv");
    for (size_t variable = 1; variable <= formula->variable_count; variable++)
        wl_buffer_printf(out, " %s%zu%s", values[variable] > 0 ? "" : "-", variable,
                         variable % 16 ? "" : "\nv");
    wl_buffer_printf(out, " 0\n");
    wl_free(values);
}

/* A model is checked clause by clause, so only an empty clause's element is ever named. */
static void name_element(const wl_puzzle *puzzle, wl_buffer *out, size_t element) {
    (void)puzzle;
    wl_buffer_printf(out, "element %zu, an empty clause,", element);
}

const wl_kind wl_cnf = {"cnf", read_cnf, read_witness, write_witness, name_element, NULL};
