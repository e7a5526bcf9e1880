/* Formats that users try, and that no reader takes. */
#ifndef WL_PUZZLE_LOOKALIKE_H
#define WL_PUZZLE_LOOKALIKE_H

#include "puzzle/text.h"

/* What a text that could not be read looks like, and what to do about it. NULL if nothing known. */
const char *wl_lookalike(const wl_text *text);

#endif
