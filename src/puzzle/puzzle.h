/* A puzzle of any kind, with its reduction to Exact Cover.
 *
 * A ciphertext holds the puzzle's clean text, and the reader reduces it again. So the clean forms
 * and the order of each reduction belong to the file format, and can never change. */
#ifndef WL_PUZZLE_PUZZLE_H
#define WL_PUZZLE_PUZZLE_H

#include "puzzle/solver.h"
#include "puzzle/text.h"

/* The flags that settle what a file leaves open. {0} leaves everything to detection. */
typedef struct {
    const char *type;    /* --type */
    size_t index;        /* --index, from 1 */
    const char *symbols; /* --symbols */
    bool keep_clues;     /* --full */
} wl_read_options;

typedef struct wl_puzzle {
    const struct wl_kind *kind;
    wl_cover cover;
    wl_buffer clean;   /* the puzzle in its kind's plainest form */
    wl_buffer summary; /* what was read, for a person; lines end in '\n' */
    uint8_t *twins;    /* as in wl_search */
    size_t free_bits;  /* each cover stands for 2^free_bits witnesses */
    void *data;        /* the kind's own; freed with wl_free */
} wl_puzzle;

typedef struct wl_kind {
    const char *name;
    bool (*read)(wl_puzzle *puzzle, const wl_text *text, const wl_read_options *options,
                 wl_error *error);
    /* Fails with WITLOCK_UNSOLVED, in the puzzle's own terms, if it reads but is wrong. */
    bool (*read_witness)(const wl_puzzle *puzzle, wl_choice *choice, const wl_text *text,
                         const wl_read_options *options, wl_error *error);
    void (*write_witness)(const wl_puzzle *puzzle, wl_buffer *out, const wl_choice *choice);
    /* A phrase such as "the cell in row 3, column 1". */
    void (*name_element)(const wl_puzzle *puzzle, wl_buffer *out, size_t element);
    /* May be NULL. Fills `groups` with a label for each set, below the universe, as a way to merge
     * the sets. Returns false once `index`, from 0, is past its last way. */
    bool (*propose)(const wl_puzzle *puzzle, uint32_t *groups, size_t index);
} wl_kind;

extern const wl_kind wl_sudoku, wl_sets, wl_pentomino, wl_dlx, wl_cnf;

/* Clear the puzzle even if one of these fails. Clearing {0} is allowed. */
WL_CHECKED bool wl_puzzle_read(wl_puzzle *puzzle, const wl_text *text,
                               const wl_read_options *options, wl_error *error);
/* wl_puzzle_read, from bytes in any of the text encodings. */
WL_CHECKED bool wl_puzzle_parse(wl_puzzle *puzzle, const char *name, const void *bytes, size_t size,
                                const wl_read_options *options, wl_error *error);
/* Frees what it holds. */
void wl_puzzle_clear(wl_puzzle *puzzle);

/* Refuses a puzzle that is its own solution, such as a full Sudoku. */
WL_CHECKED bool wl_puzzle_check_open(const wl_puzzle *puzzle, wl_error *error);

/* Succeeds only with an exact cover in `choice`. */
WL_CHECKED bool wl_puzzle_read_witness(const wl_puzzle *puzzle, wl_choice *choice,
                                       const wl_text *text, const wl_read_options *options,
                                       wl_error *error);

/* Finds one solution or counts them all, within `seconds`. */
WL_CHECKED bool wl_puzzle_solve(wl_solutions *found, const wl_puzzle *puzzle, bool count_all,
                                double seconds, wl_error *error);

/* Sets WITLOCK_UNSOLVED, with the element's name between the two phrases. */
void wl_puzzle_blame(const wl_puzzle *puzzle, size_t element, const char *before, const char *after,
                     wl_error *error);

/* What detection knows of each kind. These look at the shape of a text, not at its validity. */
bool wl_cnf_resembles(const wl_text *text);
/* It has a board, with or without counts of pieces. */
bool wl_pentomino_resembles(const wl_text *text);
/* It starts with two sizes. */
bool wl_sets_resembles(const wl_text *text);
/* Some dialect finds a row or a grid in it. */
bool wl_sudoku_resembles(const wl_text *text, const wl_read_options *options);
/* Its second line starts with an item of its first. */
bool wl_dlx_resembles(const wl_text *text);

#endif
