/* Local search by threshold accepting: a random move is kept unless it adds more rows than a
 * threshold, which falls to zero. The best grouping seen is the result. */
#include <string.h>

#include "base/dice.h"
#include "merge/draft.h"

enum { MOST_STEPS = 8 };

/* Atoms that change their groups. */
typedef struct {
    size_t count;
    uint32_t atoms[MOST_STEPS], from[MOST_STEPS];
} move;

typedef struct {
    wl_draft *draft;
    wl_dice dice;
    uint32_t *list; /* room for one group's atoms */
} polishing;

static uint32_t any_of(polishing *p, wl_set numbers) {
    return numbers.elements[wl_dice_below(&p->dice, numbers.size)];
}

static wl_set atoms_of(polishing *p, uint32_t group) {
    size_t count = 0;
    for (uint32_t atom = 0; atom < p->draft->atoms.count; atom++) {
        p->list[count] = atom;
        count += p->draft->group_of[atom] == group;
    }
    p->draft->families->work += p->draft->atoms.count / 2;
    return (wl_set){p->list, count};
}

static void step(wl_draft *draft, move *m, uint32_t atom, uint32_t to) {
    if (atom == WL_NO_ATOM || draft->group_of[atom] == to || m->count == MOST_STEPS)
        return;
    m->atoms[m->count] = atom;
    m->from[m->count++] = draft->group_of[atom];
    draft->group_of[atom] = to;
}

/* Brings into a random atom's group a neighbour, any atom, or all that hold one of its elements,
 * which makes that element private. Half the time it gives an atom in return. Returns the group. */
static uint32_t make_move(polishing *p, move *m) {
    wl_draft *draft = p->draft;
    wl_set every_atom = {draft->every_atom, draft->atoms.count};
    uint32_t atom = any_of(p, every_atom), group = draft->group_of[atom];
    wl_set set = wl_cover_set(draft->families->cover, any_of(p, wl_part_at(&draft->atoms, atom)));
    wl_set holders = wl_holders_of(draft->families, any_of(p, set));
    size_t kind = wl_dice_below(&p->dice, 4);
    if (kind == 0)
        step(draft, m, any_of(p, every_atom), group);
    else if (kind < 3 || holders.size > MOST_STEPS)
        step(draft, m, draft->atom_of[any_of(p, holders)], group);
    else
        for (size_t i = 0; i < holders.size; i++)
            step(draft, m, draft->atom_of[holders.elements[i]], group);
    if (m->count && wl_dice_below(&p->dice, 2))
        step(draft, m, any_of(p, atoms_of(p, group)), m->from[0]);
    return group;
}

static void try_move(polishing *p, size_t threshold) {
    wl_draft *draft = p->draft;
    move m = {0};
    uint32_t changed[MOST_STEPS + 1] = {make_move(p, &m)};
    size_t count = 1, rows[MOST_STEPS + 1], room = threshold + draft->rows[changed[0]];
    for (size_t i = 0; i < m.count; i++) {
        bool known = false;
        for (size_t j = 0; j < count; j++)
            known = known || changed[j] == m.from[i];
        if (!known) {
            changed[count++] = m.from[i];
            room += draft->rows[m.from[i]];
        }
    }
    bool kept = m.count > 0;
    for (size_t i = 0; kept && i < count; i++) {
        wl_set atoms = atoms_of(p, changed[i]);
        rows[i] = atoms.size ? wl_draft_count(draft, atoms, (wl_set){0}, room) : SIZE_MAX;
        kept = rows[i] != SIZE_MAX;
        room -= kept ? rows[i] : 0;
    }
    for (size_t i = 0; kept && i < count; i++) {
        draft->row_total += rows[i] - draft->rows[changed[i]];
        draft->rows[changed[i]] = (uint32_t)rows[i];
    }
    while (!kept && m.count-- > 0)
        draft->group_of[m.atoms[m.count]] = m.from[m.count];
}

bool wl_draft_polish(wl_draft *draft, size_t moves, wl_error *error) {
    size_t count = draft->atoms.count, fewest = draft->row_total;
    polishing p = {.draft = draft, .list = wl_alloc(2 * count, sizeof(uint32_t), error)};
    if (!p.list)
        return false;
    uint32_t *best = memcpy(p.list + count, draft->group_of, count * sizeof *best);
    /* The threshold starts at a third of a group's rows, and falls with the moves or the work. */
    double first = (double)draft->row_total / (double)draft->bound / 3;
    double work = (double)draft->work_limit - (double)draft->families->work;
    for (size_t left = moves; left > 0 && !wl_draft_spent(draft); left--) {
        double by_work = (double)(draft->work_limit - draft->families->work) / (work + 1);
        double by_moves = (double)left / (double)moves;
        try_move(&p, (size_t)(first * (by_work < by_moves ? by_work : by_moves)));
        draft->families->work += 32;
        if (draft->row_total < fewest) {
            fewest = draft->row_total;
            memcpy(best, draft->group_of, count * sizeof *best);
        }
    }
    bool ok = wl_draft_restore(draft, best, error);
    wl_free(p.list);
    return ok;
}
