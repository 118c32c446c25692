import re
import shutil
import subprocess

import pytest
from qlp_analysis import latex, report
from qlp_analysis.markup import join, mean_cell, name_cell, table, tag

NAMES = [
    "[1] a&b 50% #1 $x_y^z$ ~{",
    "*\\end{tabular}\\input{x} }",
    "Erdős 网络 \N{GRINNING FACE} \x01\t^^M",
    "--''``<<|>>\"!`",
    "x" * 300,
]


def has_latex():
    if not (shutil.which("pdflatex") and shutil.which("kpsewhich")):
        return False
    return subprocess.run(["kpsewhich", "booktabs.sty"], capture_output=True).returncode == 0


def test_a_table_keeps_its_cells_in_their_columns():
    rows = [[name_cell("a_b", 2), "", mean_cell(0.5, 0.25, True)], ["", "Erdős --网"]]
    assert latex.from_html(table(["Network", "", "Δ"], rows)).splitlines() == [
        r"% Needs \usepackage{booktabs}",
        r"\begin{tabular}{ll}",
        r"\toprule",
        r"Network & $\Delta$ \\",
        r"\midrule",
        r"a\_b & \textbf{0.500} {\footnotesize $\pm$ 0.25} \\",
        r" & Erd\H{o}s -{}-{[}U+7F51] \\",
        r"\bottomrule",
        r"\end{tabular}",
    ]


def test_long_cells_break_between_words_but_not_inside_a_number_with_its_error():
    cell = join(["wins against 0.00214", tag("small", "Δ = +0.0012 ± 0.00084, p = 0.012")])
    assert latex.from_html(table(["n"], [[cell]])).splitlines()[5] == (
        r"\begin{tabular}[t]{@{}l@{}}wins against 0.00214\\"
        r" {\footnotesize $\Delta$ = +0.0012 $\pm$ 0.00084,}\\ {\footnotesize p = 0.012}"
        r"\end{tabular} \\"
    )
    assert "longtable" in latex.from_html(table(["n"], [[cell]] * 16))


@pytest.mark.skipif(not has_latex(), reason="needs pdflatex and booktabs")
@pytest.mark.usefixtures("unsaved_figures")
def test_every_table_has_a_file_that_compiles_whatever_the_names(made, tmp_path):
    results = made({name: {"group": name, "folds": 5} for name in NAMES})
    files = []
    for layout in ("detailed", "sweep"):
        page = report(results, tmp_path / layout, layout).read_text()
        links = re.findall(r'href="(table-[a-z0-9-]+\.tex)"', page)
        assert len(set(links)) == page.count("<table") > 3
        files += [f"{layout}/{link}" for link in links]
    (tmp_path / "long.tex").write_text(latex.from_html(table(["n"], [[NAMES[0]]] * 2000)))
    inputs = "".join(f"\\input{{{file}}}\\clearpage\n" for file in [*files, "long.tex"])
    (tmp_path / "paper.tex").write_text(
        r"\documentclass{article}\usepackage{booktabs,longtable}\tracinglostchars=3"
        f"\\begin{{document}}\n{inputs}\\end{{document}}\n"
    )
    command = ["pdflatex", "-no-shell-escape", "-interaction=nonstopmode", "paper.tex"]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, timeout=120)
    assert done.returncode == 0, done.stdout
    assert int(re.search(r"paper\.pdf \((\d+) pages", done.stdout)[1]) > len(files) + 2000 / 50
