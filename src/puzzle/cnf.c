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

/* A solver's output. The competition's format has its literals on "v" lines, and minisat's has them
 * bare. All other lines are comments, statistics or verdicts. A model ends at a 0 or a verdict. */
typedef struct {
    const wl_text *text;
    int8_t *values;
    size_t variable_count;
    size_t wanted, models; /* from 1; the models that have begun */
    bool open;             /* the last of them has not ended */
} model_reader;

static bool has_v_lines(const wl_text *text) {
    wl_span word;
    for (wl_line line = {0}; wl_text_next_data(text, &line);)
        if (wl_span_word(&line.span, &word, WL_LIST_SEPARATORS) && wl_span_is(word, "v"))
            return true;
    return false;
}

static bool read_literals(model_reader *r, wl_span rest, size_t line, wl_error *error) {
    wl_span word;
    for (int32_t literal; wl_span_word(&rest, &word, WL_LIST_SEPARATORS);) {
        r->models += !r->open;
        if (r->models > r->wanted)
            return true;
        if (!read_literal(&literal, word, r->variable_count, r->text, line, error))
            return false;
        int8_t value = literal > 0 ? 1 : -1;
        r->open = literal != 0;
        if (r->models < r->wanted)
            continue;
        if (r->values[abs(literal)] == -value)
            return wl_wrong(r->text, line, error, "variable %d is both true and false",
                            abs(literal));
        r->values[abs(literal)] = value;
    }
    return true;
}

static bool starts_as_literal(wl_span word) {
    word.at += word.at < word.end && wl_is_one_of(*word.at, "+-");
    return word.at < word.end && wl_is_digit(*word.at);
}

static bool read_model(model_reader *r, wl_error *error) {
    bool marked = has_v_lines(r->text);
    wl_line line = {0};
    while (r->models <= r->wanted && wl_text_next_data(r->text, &line)) {
        wl_span rest = line.span, word;
        wl_span_word(&rest, &word, WL_LIST_SEPARATORS);
        bool of_model =
            marked ? wl_span_is(word, "v")
                   : starts_as_literal(word) && (r->open || !wl_span_has_letter(line.span));
        if (of_model && !read_literals(r, marked ? rest : line.span, line.number, error))
            return false;
        if (wl_span_is(word, "s"))
            wl_span_word(&rest, &word, WL_SPACES);
        bool refused = wl_span_is(word, "UNSAT") || wl_span_is(word, "UNSATISFIABLE") ||
                       wl_span_is(word, "INDET") || wl_span_is(word, "UNKNOWN");
        if (refused && !r->models)
            return wl_wrong(r->text, line.number, error, "the solver found no model: it says %.*s",
                            WL_QUOTE(word));
        r->open = r->open && !wl_span_is(word, "SAT") && !wl_span_is(word, "SATISFIABLE");
    }
    if (!r->models)
        return wl_bad(
            r->text, line.number, error,
            "holds no model; minisat writes one only to the file named after the formula, "
            "which may be /dev/stdout");
    return r->models >= r->wanted ||
           wl_bad(r->text, 0, error, "--index is %zu, but the file holds %zu", r->wanted,
                  r->models);
}

static bool read_witness(const wl_puzzle *puzzle, wl_choice *choice, const wl_text *text,
                         const wl_read_options *options, wl_error *error) {
    const wl_formula *formula = puzzle->data;
    int8_t *values = wl_alloc(formula->variable_count + 1, 1, error);
    model_reader reader = {text, values, formula->variable_count, wl_max(options->index, 1),
                           0,    false};
    bool ok = values && read_model(&reader, error);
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
