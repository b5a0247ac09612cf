"""What `parse --view svg` and `--view latex` print is a whole file, in which words stay text."""

import os
import subprocess
import tempfile
import unicodedata
import unittest
from pathlib import Path
from xml.etree import ElementTree

MARKUP = [
    "<script>", "&", "&amp;", "$", "%", "]", "[", ",", ",,", "=", "a=b,c", "\\", "\\end{forest}", "`", "!`",
    "{", "}", "#1", "_", "^^M", "~", "|", "''", '"', "--", "]]>", "tier", "é",
]  # fmt: skip
FEATURES = r"""
% start S
S[SEM=<?v(?n)>] -> NP[AGR=?a, SEM=?n] VP[AGR=?a, SEM=?v] T/NP
NP[AGR=(1)[NUM=pl, PER=3], HEAD=[AGR->(1), -WH], NONE=[], SEM=<owls>] -> 'owls'
VP[AGR=[NUM=pl], SEM=<\x.(hoot(x) & -fly(x))>] -> 'hoot'
T/NP[+GAP] ->
"""
SVG = "{http://www.w3.org/2000/svg}"


def quoted(word):
    return "'" + word.replace("\\", "\\\\").replace("'", "\\'") + "'"


def flat_grammar(words):
    return "S -> W+\nW -> " + " | ".join(map(quoted, words))


def features_with(values):
    return "S[" + ", ".join(f"F{index:02}={value!r}" for index, value in enumerate(values)) + "] -> 'a'"


class Pictures(unittest.TestCase):
    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.folder = Path(folder.name)

    def call(self, *command):
        done = subprocess.run(command, cwd=self.folder, capture_output=True, encoding="utf-8", errors="replace")
        self.assertEqual(done.returncode, 0, done.stdout[-2000:] + done.stderr)
        return done.stdout

    def draw(self, view, grammar, words, *options, name="g.psg"):
        (self.folder / name).write_text(grammar, encoding="utf-8")
        server = os.environ["PARATAX_SERVER"]
        return self.call(server, "parse", name, "--exact", "--view", view, *options, "--", " ".join(words))

    def draw_features(self, view, grammar, words):
        return self.draw(view, grammar, words, "--features", name="g.fcfg")

    def pages(self, document, program):
        """The text on each page, once the program that the document names has compiled it."""
        self.assertEqual(document.splitlines()[0], f"% !TeX program = {program}")
        (self.folder / "tree.tex").write_text(document, encoding="utf-8")
        self.call(program, "-interaction=nonstopmode", "-halt-on-error", "tree.tex")
        self.assertNotIn(b"Missing character", (self.folder / "tree.log").read_bytes())
        text = self.call("pdftotext", "-raw", "tree.pdf", "-")
        return [page.split() for page in unicodedata.normalize("NFC", text).split("\f")[:-1]]

    def test_markup_stays_text_in_svg(self):
        root = ElementTree.fromstring(self.draw("svg", flat_grammar(MARKUP), MARKUP))
        self.assertEqual([word.text for word in root.iterfind(".//*[@class='word']")], MARKUP)
        self.assertEqual({node.tag for node in root.iter()}, {SVG + tag for tag in ["svg", "g", "path", "text"]})

    def test_several_readings_are_one_svg(self):
        root = ElementTree.fromstring(self.draw("svg", "S -> S S | 'a'", "aaaa"))
        heights = [int(tree.get("height")) for tree in root.iterfind(f"*/{SVG}svg")]
        self.assertEqual((len(heights), sum(heights)), (5, int(root.get("height"))))

    def test_markup_stays_text_in_latex(self):
        [page] = self.pages(self.draw("latex", flat_grammar(MARKUP), MARKUP), "pdflatex")
        self.assertEqual([word for word in page if word not in "SW"], MARKUP)

    def test_a_forest_needs_only_its_package(self):
        document = self.draw("latex", flat_grammar(MARKUP), MARKUP)
        head = "% !TeX program = pdflatex\n\\documentclass{article}\\usepackage{forest}"
        self.assertIn("<script>", self.pages(head + document[document.index("\\begin{document}") :], "pdflatex")[0])

    def test_each_reading_has_a_page_in_each_view(self):
        grammar = "N̄ -> N̄ N̄ | V' E\nV' -> 'a'\nE ->"
        for tree in ["tree", "readjusted", "coordinate"]:
            pages = self.pages(self.draw("latex", grammar, "aaa", "--draw", tree), "pdflatex")
            self.assertEqual([page.count("a") for page in pages], [3, 3])

    def test_other_scripts_compile(self):
        for words in [["猫", "睡觉", "ねこ", "고양이"], ["кошка", "γάτα", "ʃiːp"]]:
            [page] = self.pages(self.draw("latex", flat_grammar(words), words), "xelatex")
            self.assertEqual([word for word in page if word not in "SW"], words)

    def test_a_deep_tree_compiles(self):
        [page] = self.pages(self.draw("latex", "S -> 'a' (S)", "a" * 150), "pdflatex")
        self.assertEqual(page.count("S"), 100)

    def test_matrices_are_in_the_svg(self):
        root = ElementTree.fromstring(self.draw_features("svg", FEATURES, ["owls", "hoot"]))
        matrices = [[text.text for text in group.iter(SVG + "text")] for group in root.iterfind(".//*[@class='features']")]
        self.assertEqual(matrices[1], "AGR 1 NUM pl PER 3 HEAD AGR 1 WH - NONE SEM owls".split())
        self.assertEqual(matrices[3], ["/", "NP", "GAP", "+"])

    def test_matrices_need_only_the_forest_package(self):
        document = self.draw_features("latex", FEATURES, ["owls", "hoot"])
        head = "% !TeX program = pdflatex\n\\documentclass{article}\\usepackage{forest}"
        [page] = self.pages(head + document[document.index("\\begin{document}") :], "pdflatex")
        for part in ["HEAD", "NUM", "WH", "GAP", "x.(hoot(x)"]:
            self.assertIn(part, " ".join(page))

    def test_markup_in_features_stays_text(self):
        grammar = features_with(MARKUP)
        root = ElementTree.fromstring(self.draw_features("svg", grammar, "a"))
        self.assertEqual([text.text for text in root.iterfind(f".//*[@class='features']/{SVG}text")][1::2], MARKUP)
        [page] = self.pages(self.draw_features("latex", grammar, "a"), "pdflatex")
        self.assertEqual([word for word in page if word in MARKUP], MARKUP)

    def test_a_deep_tree_of_large_matrices_compiles(self):
        features = ", ".join(f"F{index}=[G=v]" for index in range(50))
        [page] = self.pages(self.draw_features("latex", f"S[{features}] -> 'a' S | 'a'", "a" * 60), "pdflatex")
        self.assertEqual(page.count("S"), 60)


if __name__ == "__main__":
    unittest.main(verbosity=2)
