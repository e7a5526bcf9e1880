"""A Sudoku file is read as what its writer meant, or refused. Nothing is guessed."""
import bz2
import csv
import gzip
import io
import itertools
import lzma
import subprocess

import numpy
import pandas

from harness import SUDOKU, Case, command

BOXES = {4: (2, 2), 6: (2, 3), 8: (2, 4), 9: (3, 3), 12: (3, 4), 16: (4, 4)}
NUMBER_FORMS = ["{:d}", "{:.1f}", "{:.18e}"]
LINE = SUDOKU.read_text().split()[-1]


def solved_grid(dice, side):
    rows, columns = BOXES[side]
    names = dice.sample(range(1, side + 1), side)
    return [[names[(row * columns + row // rows + column) % side] for column in range(side)]
            for row in range(side)]


def random_puzzle(dice, side):
    """0 is a blank. One in three has an empty row, and one in three an empty column."""
    empty_row, empty_column = dice.randrange(3 * side), dice.choice([0, side - 1, -1, -1, -1, -1])
    return [[value if dice.random() < .45 and r != empty_row and c != empty_column else 0
             for c, value in enumerate(row)] for r, row in enumerate(solved_grid(dice, side))]


def table(grid, number, blank, header, index):
    rows = [[number.format(value) if value else blank for value in row] for row in grid]
    if index:
        rows = [[str(place), *row] for place, row in enumerate(rows)]
    if header:
        rows.insert(0, [""] * index + [header.format(place) for place in range(len(grid))])
    return rows


def joined(rows, separator=",", end="\n"):
    return "".join(separator.join(row) + end for row in rows)


def flat(grid, blank="0"):
    return "".join(str(value) if value else blank for row in grid for value in row)


class Reading(Case):
    def read(self, text, *words):
        """The grid that witlock shows, or None if it refuses the file."""
        done = subprocess.run(command("reduce", self.put("grid", text), *words), text=True,
                              capture_output=True)
        self.log = done.stderr
        if done.returncode == 2:
            return None
        self.assertIn("Sudoku", self.log, text)
        shown = [line.strip() for line in self.log.splitlines() if line.startswith("    ")]
        return [[0 if cell == "." else int(cell) for cell in (row.split() if " " in row else row)]
                for row in shown]

    def assert_read(self, text, grid, *words):
        self.assertEqual(self.read(text, *words), grid, f"\n{text}{self.log}")

    def assert_refused(self, text, says, *words):
        self.assertIsNone(self.read(text, *words), text)
        self.assertIn(says, self.log)


class Properties(Reading):
    def dialects(self):
        for separator, number, blank, header, index, end in itertools.product(
                ",;\t ", NUMBER_FORMS, ["", "0", ".", "nan"], ["", "{}", "c{}"], [False, True],
                ["\n", "\r\n"]):
            if blank or separator != " ":
                grid = random_puzzle(self.random, self.random.choice([9, 9, *BOXES]))
                zero = number.format(0) if blank == "0" else blank
                yield grid, table(grid, number, zero, header, index), separator, end

    def test_every_dialect_is_read(self):
        for grid, rows, separator, end in self.dialects():
            self.assert_read(joined(rows, separator, end), grid)

    def test_a_dropped_or_doubled_cell_is_refused(self):
        for grid, rows, separator, end in self.dialects():
            row = self.random.choice(rows[-len(grid):])
            at = len(row) - 1 - self.random.randrange(len(grid))
            row[at:at + 1] = row[at:at + 1] * self.random.choice([0, 2])
            text = joined(rows, separator, end)
            self.assertIsNone(self.read(text), text)

    def test_what_csv_numpy_and_pandas_write(self):
        for side in 9, 9, 9, *BOXES:
            grid = random_puzzle(self.random, side)
            array = numpy.array(grid)
            holes = numpy.where(array == 0, numpy.nan, array)
            texts = [str(array), repr(array), str(holes)]
            for quoting, dialect in itertools.product([csv.QUOTE_MINIMAL, csv.QUOTE_ALL],
                                                      ["excel", "excel-tab", "unix"]):
                out = io.StringIO()
                csv.writer(out, dialect, quoting=quoting).writerows(
                    [value or None for value in row] for row in grid)
                texts.append(out.getvalue())
            for values, form, delimiter in itertools.product([array, holes], ["%.18e", "%g"], " ,"):
                out = io.StringIO()
                numpy.savetxt(out, values, form, delimiter)
                texts.append(out.getvalue())
            for values, header, index in itertools.product([array, holes], *[[False, True]] * 2):
                frame = pandas.DataFrame(values)
                texts += [frame.to_csv(header=header, index=index),
                          frame.to_csv(header=header, index=index, sep=";", decimal=","),
                          frame.to_string(header=header, index=index)]
            for text in texts:
                self.assert_read(text, grid)


class Examples(Reading):
    def setUp(self):
        super().setUp()
        self.full = solved_grid(self.random, 9)
        self.grid = [[value * ((r + 2 * c) % 3 == 1) for c, value in enumerate(row)]
                     for r, row in enumerate(self.full)]

    def test_a_damaged_puzzle_is_not_replaced_by_its_solution(self):
        puzzle, solution = flat(self.grid), flat(self.full)
        self.assert_read(f"quiz,answer\n{puzzle},{solution}\n", self.grid)
        for damaged in puzzle.lstrip("0"), flat(self.grid, ".")[1:]:
            self.assert_refused(f"quiz,answer\n{damaged},{solution}\n",
                                f"grid:2: has {len(damaged)} cells")

    def test_a_full_grid_locks_nothing(self):
        self.encrypt(puzzle="solved", status=2, says="solved: the puzzle has nothing left to solve")
        self.assertEqual(self.leftovers(), [])

    def test_a_first_row_that_could_be_a_header(self):
        self.grid[3] = [0] * 9
        rows = [list("123456789"), *table(self.grid, "{}", "", "", False)]
        self.assert_refused(joined(rows), "as another in 9x9 CSV, with a header")

    def test_a_damaged_line_does_not_shift_the_index(self):
        text = f"id,grid\n1,{flat(self.grid)}\n2,7.10052E+79\n3,{LINE}\n"
        self.assert_refused(text, "grid:3: '7.10052E+79' is a grid", "--index", 2)

    def test_a_jigsaw_map_is_not_dropped(self):
        regions = "".join(str(1 + row // 3 * 3 + column // 3) for row in range(9)
                          for column in range(9))
        self.assert_refused(f"{flat(self.grid, '.')} {regions}\n", "jigsaw")

    def test_a_url_and_two_lines_of_digits(self):
        self.assert_read(f"https://example.org/play?level=3&grid={flat(self.grid)}#top", self.grid)
        both = f"{LINE.replace('.', '0')}\n{flat(self.grid)}\n"
        self.assert_refused(both, "holds 2 grids")
        self.assert_read(both, self.grid, "--index", 2)

    def test_equal_lines_are_not_taken_for_dlx(self):
        self.assert_read(f"{flat(self.grid)}\n" * 3, self.grid, "--index", 2)
        self.assert_refused("000000000\n" * 8, "8 rows")

    def test_sixteen_numbered_from_zero(self):
        full = solved_grid(self.random, 16)
        rows = [[str(value - 1) for value in row] for row in full]
        self.put("answer", joined(rows, " "))
        for row in range(16):
            rows[row][row * 5 % 16] = "."
        self.assert_round_trips(self.put("grid", joined(rows, " ")), "answer")

    def test_oblong_boxes_count_as_published(self):
        # 28,200,960 grids of side 6, over the 720 orders of a fixed first row.
        self.assertEqual(self.count(self.put("grid", "123456\n" + "......\n" * 5)), 39168)
        for side in 6, 8, 12:
            rows = table(solved_grid(self.random, side), "{}", ".", "", False)
            self.put("answer", joined(rows, " "))
            rows[1][:3] = rows[4][:3] = "..."
            self.assert_round_trips(self.put("grid", joined(rows, " ")), "answer")
        self.assert_refused("1 . | . . | . .\n" + ". . | . . | . .\n" * 5, "draws other boxes")

    def test_other_things_are_named(self):
        marks = [[value or "1234" for value in row] for row in self.grid]
        saved = "".join(f"{value}|-|{int(not value)}|" for row in self.grid for value in row)
        formula = b"p cnf 2 1\n1 -2 0\n"
        for text, says in [
                (joined([map(str, row) for row in marks], " "), "pencil marks"),
                ("0 1 1 0 0\n1 0 0 1 0\n0 0 0 0 1\n", "matrix of 0s and 1s"),
                ("c a path\np edge 3 2\ne 1 2\ne 2 3\n", "DIMACS graph"),
                (joined(table(self.grid, "{}", " ", "", False), ""), "spaces for blanks"),
                (f'<opensudoku version="2"><game data="version: 2&#10;{saved}"/></opensudoku>',
                 "OpenSudoku's second version"),
                (gzip.compress(formula), "gzip -dc FILE"), (lzma.compress(formula), "xz -dc FILE"),
                (bz2.compress(formula), "bzip2 -dc FILE")]:
            self.assert_refused(text, says)

    def test_text_that_starts_as_bzip2_does_is_text(self):
        self.assert_round_trips(self.put("p.dlx", "BZh91AY&SY b\nBZh91AY&SY\nb\n"),
                                self.put("cover", "b\nBZh91AY&SY\n"))

    def test_a_board_with_both_dimensions_or_none(self):
        pieces = "0 1 0 0 0 0 1 1 0 0 0 0\n"
        self.assertEqual(self.count(self.put("board", "3 5\n" + pieces + ".....\n" * 3)), 4)
        self.assertEqual(self.count(self.put("board", ("." * 20 + "\n") * 3)), 8)
