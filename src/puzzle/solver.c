#include "puzzle/solver.h"

#include "base/dice.h"
#include "base/real.h"
#include "base/system.h"

enum { STEPS_PER_CLOCK = 1 << 20 };

/* Nodes 1 to N head the columns. The nodes of a set are adjacent, between spacers: a spacer has
 * item 0, `up` at the start of the set before it and `down` at the end of the set after it. */
typedef struct {
    uint32_t up, down, item;
    uint32_t length; /* of a column; for other nodes, the number of their set */
} node_link;

typedef struct {
    uint32_t left, right;
    bool covered;
} column;

typedef struct {
    node_link *links;
    column *columns;
    uint32_t *path;   /* the node of each chosen set */
    uint32_t *chosen; /* room for their numbers */
    const uint8_t *twins;
    uint64_t steps;
} matrix;

static void build(matrix *m, const wl_cover *cover) {
    uint32_t items = (uint32_t)cover->universe, next = items + 1;
    for (uint32_t i = 0; i <= items; i++) {
        m->links[i] = (node_link){i, i, i, 0};
        m->columns[i] = (column){i ? i - 1 : items, i < items ? i + 1 : 0, false};
    }
    for (uint32_t index = 0; index < cover->set_count; index++) {
        wl_set set = wl_cover_set(cover, index);
        uint32_t spacer = next;
        for (size_t i = 0; i < set.size; i++) {
            uint32_t item = set.elements[i] + 1;
            node_link *head = &m->links[item];
            m->links[++next] = (node_link){head->up, item, item, index};
            m->links[head->up].down = next;
            head->up = next;
            head->length++;
        }
        m->links[spacer].down = next++;
        m->links[next].up = spacer + 1;
    }
}

static void cover_item(matrix *m, uint32_t item) {
    node_link *links = m->links;
    uint64_t steps = 1;
    for (uint32_t row = links[item].down; row != item; row = links[row].down)
        for (uint32_t at = row + 1; at != row;) {
            node_link node = links[at];
            if (!node.item) {
                at = node.up;
                continue;
            }
            links[node.up].down = node.down;
            links[node.down].up = node.up;
            links[node.item].length--;
            at++;
            steps++;
        }
    m->steps += steps;
    column *head = &m->columns[item];
    m->columns[head->left].right = head->right;
    m->columns[head->right].left = head->left;
    head->covered = true;
}

static void uncover_item(matrix *m, uint32_t item) {
    node_link *links = m->links;
    column *head = &m->columns[item];
    m->columns[head->left].right = m->columns[head->right].left = item;
    head->covered = false;
    for (uint32_t row = links[item].up; row != item; row = links[row].up)
        for (uint32_t at = row - 1; at != row;) {
            node_link node = links[at];
            if (!node.item) {
                at = node.down;
                continue;
            }
            links[node.up].down = links[node.down].up = at;
            links[node.item].length++;
            at--;
        }
}

static uint32_t after(const matrix *m, uint32_t at) {
    return m->links[at + 1].item ? at + 1 : m->links[at + 1].up;
}

static uint32_t before(const matrix *m, uint32_t at) {
    return m->links[at - 1].item ? at - 1 : m->links[at - 1].down;
}

static bool has_twin(const matrix *m, uint32_t item, size_t universe) {
    return m->twins && (m->twins[item - 1] || (item < universe && m->twins[item]));
}

/* The item with the fewest sets. Branching on a twin would try each order of the twins. */
static uint32_t choose_item(matrix *m, size_t universe) {
    uint32_t best = m->columns[0].right, fewest = UINT32_MAX;
    for (uint32_t item = best; item && fewest > 1; item = m->columns[item].right, m->steps++) {
        uint32_t length = m->links[item].length;
        if (length < fewest && (length == 0 || !has_twin(m, item, universe))) {
            best = item;
            fewest = length;
        }
    }
    return best;
}

static bool in_turn(const matrix *m, uint32_t row) {
    for (uint32_t at = after(m, row); m->twins && at != row; at = after(m, at)) {
        uint32_t item = m->links[at].item;
        if (m->twins[item - 1] && !m->columns[item - 1].covered)
            return false;
    }
    return true;
}

/* The next set after `row` in its column that may be chosen, or else the column's head. */
static uint32_t next_row(const matrix *m, uint32_t row, size_t universe) {
    do
        row = m->links[row].down;
    while (row > universe && !in_turn(m, row));
    return row;
}

/* Covers a set's other items, once that of `row` is covered. */
static void enter(matrix *m, uint32_t row) {
    for (uint32_t at = after(m, row); at != row; at = after(m, at))
        cover_item(m, m->links[at].item);
}

static void leave(matrix *m, uint32_t row) {
    for (uint32_t at = before(m, row); at != row; at = before(m, at))
        uncover_item(m, m->links[at].item);
}

static void note_cover(matrix *m, wl_solutions *found, size_t depth, const wl_search *search) {
    if (found->count++ > 0 && !search->visit)
        return;
    for (size_t i = 0; i < depth; i++)
        m->chosen[i] = m->links[m->path[i]].length;
    if (found->count == 1)
        wl_buffer_append(&found->first, m->chosen, depth * sizeof *m->chosen);
    found->stopped = search->visit && !search->visit(search->context, (wl_set){m->chosen, depth});
}

static void search_all(matrix *m, wl_solutions *found, size_t universe, const wl_search *search) {
    double deadline = wl_now() + search->seconds;
    uint64_t next_clock = STEPS_PER_CLOCK;
    size_t depth = 0;
    for (bool deeper = true;;) {
        uint32_t row;
        if (search->seconds > 0 && m->steps >= next_clock) {
            next_clock = m->steps + STEPS_PER_CLOCK;
            found->stopped = wl_now() > deadline;
        }
        found->stopped = found->stopped || (search->most_steps && m->steps > search->most_steps);
        if (found->stopped)
            return;
        if (deeper && m->columns[0].right) {
            row = choose_item(m, universe);
            cover_item(m, row);
        } else {
            if (deeper)
                note_cover(m, found, depth, search);
            if (depth == 0 || (found->count && !search->count_all))
                return;
            row = m->path[--depth];
            leave(m, row);
        }
        row = next_row(m, row, universe);
        deeper = row > universe;
        if (deeper) {
            m->path[depth++] = row;
            enter(m, row);
        } else {
            uncover_item(m, row);
        }
    }
}

/* Follows one random branch to its end. A node on it stands for as many nodes as the product of the
 * choices above it, so the mean of what this returns the log2 of is the whole search. In a huge
 * puzzle one branch can pass `most_steps`. It is then cut short, which claims less for the puzzle.
 */
static double probe(matrix *m, wl_dice *dice, size_t universe, uint64_t most_steps) {
    double log2_nodes = 0, log2_steps = 0;
    size_t depth = 0;
    while (m->columns[0].right && m->steps < most_steps) {
        uint64_t start = m->steps;
        uint32_t item = choose_item(m, universe), row = item;
        size_t choices = 0;
        cover_item(m, item);
        for (uint32_t at = next_row(m, item, universe); at != item; at = next_row(m, at, universe))
            row = wl_dice_below(dice, ++choices) == 0 ? at : row;
        log2_steps = wl_log2_sum(log2_steps, log2_nodes + wl_log2((double)(m->steps - start)));
        if (!choices) {
            uncover_item(m, item);
            break;
        }
        start = m->steps;
        m->path[depth++] = row;
        enter(m, row);
        log2_nodes += wl_log2((double)choices);
        log2_steps = wl_log2_sum(log2_steps, log2_nodes + wl_log2((double)(m->steps - start + 1)));
    }
    while (depth-- > 0) {
        leave(m, m->path[depth]);
        uncover_item(m, m->links[m->path[depth]].item);
    }
    return log2_steps;
}

static bool matrix_init(matrix *m, const wl_cover *cover, const wl_search *search,
                        wl_error *error) {
    size_t nodes = cover->universe + wl_cover_entries(cover) + cover->set_count + 2;
    *m = (matrix){.links = wl_alloc(nodes, sizeof(node_link), error),
                  .columns = wl_alloc(cover->universe + 1, sizeof(column), error),
                  .path = wl_alloc(2 * cover->universe, sizeof(uint32_t), error),
                  .twins = search->twins};
    if (!m->links || !m->columns || !m->path)
        return false;
    m->chosen = m->path + cover->universe;
    build(m, cover);
    return true;
}

static void matrix_clear(matrix *m) {
    wl_free(m->links);
    wl_free(m->columns);
    wl_free(m->path);
}

bool wl_solve(wl_solutions *found, const wl_cover *cover, const wl_search *search,
              wl_error *error) {
    *found = (wl_solutions){0};
    matrix m;
    bool ok = matrix_init(&m, cover, search, error);
    if (ok)
        search_all(&m, found, cover->universe, search);
    found->steps = m.steps;
    matrix_clear(&m);
    return ok && wl_buffer_check(&found->first, error);
}

bool wl_solve_estimate(double *log2_steps, const wl_cover *cover, const wl_search *search,
                       wl_error *error) {
    matrix m;
    wl_dice dice = {0};
    bool ok = matrix_init(&m, cover, search, error);
    double total = 0, probes = 0;
    for (; ok && (probes == 0 || m.steps < search->most_steps); probes++, m.steps++)
        total = wl_log2_sum(total, probe(&m, &dice, cover->universe, 10 * search->most_steps));
    *log2_steps = ok ? total - wl_log2(probes) : 0;
    matrix_clear(&m);
    return ok;
}
