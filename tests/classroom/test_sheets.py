"""Sheets as quizzes export them and as students fill them in. The right answers are Tmo = 55.62 °C and q = 3200 W."""

import csv
import datetime
import io
import re
import zipfile
from pathlib import Path

import openpyxl
import pytest
from support import CAPACITY, write

from tubesym.classroom import grade as grading
from tubesym.classroom import part_marks


def marked(run, sheet, *options, name="class.csv"):
    if isinstance(sheet, str):
        sheet = sheet.encode()
    Path(name).write_bytes(sheet)
    result = run("grade", write("p.toml"), name, "-o", "marks.csv", *options)
    assert result.exit_code == 0, result.output
    with open("marks.csv", encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file)), result


def refusal(run, sheet, *options):
    if isinstance(sheet, str):
        sheet = sheet.encode()
    Path("class.csv").write_bytes(sheet)
    result = run("grade", write("p.toml"), "class.csv", "-o", "marks.csv", *options)
    assert result.exit_code == 2 and not Path("marks.csv").exists(), result.output
    return result.stderr


def verdicts(rows, name):
    return [row[f"{name} verdict"] for row in rows if row[f"{name} verdict"]]


def as_csv(rows):
    text = io.StringIO()
    csv.writer(text).writerows(rows)
    return text.getvalue()


def as_workbook(**sheets):
    book, saved = openpyxl.Workbook(), io.BytesIO()
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    book.save(saved)
    return saved.getvalue()


LAYOUTS = {
    "Moodle": """\
Last name,First name,Status,Grade/2.00,Question 1,Response 1,Right answer 1,Question 2,Response 2,Right answer 2
Ho,A,Finished,2.00,"Water is heated. What is the outlet temperature, T_m,o, in °C?",55.6,55.6,q [W],3200,3200
Re,B,Finished,1.00,q [W],3200,3200,"Water is heated. What is the outlet temperature, T_m,o, in °C?",50.1,55.6
Overall average,,,1.50,,,,,,
""",
    "Canvas": """\
name,id,section,submitted,attempt,"101: <p>Find
T<sub>m,o</sub> (&deg;C)</p>",1.0,102: Heat rate (q) [kW],1.0,n correct,n incorrect,score
A,11,S,2026-03-03 09:20:00 UTC,1,55.6,0.0,3.2,0.0,0,2,0.0
B,12,S,2026-03-03 09:21:00 UTC,1,<p>50.1</p>,0.0,3.2,0.0,0,2,0.0
""",
    "Blackboard, by user": """\
Username,Question ID 1,Question 1,Answer 1,Possible Points 1,Question ID 2,Question 2,Answer 2,Possible Points 2
a,Question ID 1,<p>Tmo [°C]</p>,55.6,1,Question ID 2,q [W],3200,1
b,Question ID 1,<p>Tmo [°C]</p>,50.1,1,Question ID 2,q [W],3200,1
""",
    "Blackboard, by question and user": """\
Username,Last Name,First Name,Question ID,Question,Answer,Possible Points,Auto Score,Manual Score
a,Ho,A,Question ID 1,Tmo [°C],55.6,1,0,
b,Ho,B,Question ID 1,Tmo [°C],50.1,1,0,
a,Ho,A,Question ID 2,q [W],3200,1,0,
b,Ho,B,Question ID 2,q [W],3200,1,0,
b,Ho,B,Question ID 3,Was it hard?,<Unanswered>,1,0,
""",
    "Google Forms": """\
Timestamp,Total score,1. Tmo (°C),1. Tmo (°C) [Score],1. Tmo (°C) [Feedback],q,q [Score],q [Feedback]
2026/03/03 9:20:00 AM GMT+1,0.00 / 2,55.6,0.00 / 1,,3200,0.00 / 1,
2026/03/03 9:21:00 AM GMT+1,0.00 / 2,50.1,0.00 / 1,,3.2 kW,0.00 / 1,
""",
    "Moodle in German": """\
Nachname,Vorname,"Bewertung/2,00",Frage 1,Antwort 1,Richtige Antwort 1,Frage 2,Antwort 2,Richtige Antwort 2
Ho,A,"2,00",Wasser wird erwärmt. Tmo [°C],"Teil 1: 55,6","55,6",q [W],3200Anhänge: weg.pdf (1 KB),3200
Re,B,"1,00",Wasser wird erwärmt. Tmo [°C],"50,1","55,6",q [W],3200,3200
Gesamtdurchschnitt,,"1,50",,,,,,
""",
    "Moodle in French, without the right answers": """\
Nom,Question 1,Réponse 1,Question 2,Réponse 2
Ho,Tmo [°C],55.6,q [W],3200
Re,Tmo [°C],50.1,q [W],3200
""",
    "Brightspace": """\
Org Defined ID,FirstName,Attempt #,Q #,Q Type,Q Title,Q Text,Answer,Answer Match,Score,Out Of
001,A,1,1,SA,One,Find the outlet temperature Tmo in °C.,55.6,55.62,0,1
001,A,1,2,wr,Two,q [kW],<p>3.2</p>,,0,1
002,A,1,1,SA,One,Find the outlet temperature Tmo in °C.,55.6,50.1,0,1
002,A,1,2,MC,Two,q [kW],1.6,UnChecked,0,1
002,A,1,2,MC,Two,q [kW],3.2,Checked,0,1
002,A,1,2,MC,Two,q [kW],6.4,UnChecked,0,1
""",
    "Canvas's gradebook": """\
Student,ID,Section,Tmo [°C] (5501),q (5502),Current Score
,,,Manual Posting,Manual Posting,
Points Possible,,,100.00,10.00,(read only)
"Ho, A",11,S1,55.6,3200,0
"Re, B",12,S1,50.1,3200,0
""",
    "Qualtrics": """\
StartDate,Duration (in seconds),Name,Q1,q
Start Date,Duration (in seconds),Your name,Find the outlet temperature Tmo in °C.,Heat rate (q) [kW]
"{""ImportId"":""startDate"",""timeZone"":""Z""}","{""ImportId"":""duration""}",,"{""ImportId"":""QID1_TEXT""}",
2026-03-03 09:20:00,61,A,55.6,3.2
2026-03-03 09:21:00,75,B,50.1,3.2
""",
    "merged headings": "Name,Tmo [°C],Heat\n,,q [kW]\nA,55.6,3.2\nB,50.1,3.2\n",
    "merged names": "Name,Question,Answer\nA,Tmo [°C],55.6\n,q [W],3200\nB,Tmo [°C],50.1\n,q [W],3200\n",
    "full-width": "Name,\u200fＴｍｏ（℃）,ｑ［㎾］\nA,５５．６,\u202a3.2\u202c\nB,５０．１,３２００ Ｗ\n",
    "reordered and retyped": """\
Answer,Question,Name,Email
55.6,(a) Tmo [°C],"Ann
Lee",ann@example.org
3200,(b) q [W],Ann Lee,Ann@example.org
---,---,---,---
50.1,(a) Tmo [°C],Ann Lee,lee@example.org
3200,(b) q [W],Ann Lee,lee@example.org
""",
    "by hand": """\
Course,ME 301,Spring
L,4 m
Nazwisko,"Tm,o",q,Notes on Tmo
-,°C,W
Min,55.6,3200
Max,50.1,3200
Sum,105.7,6400
Average,52.85,3200
""",
}


@pytest.mark.parametrize("layout", LAYOUTS)
def test_layouts(run, layout):
    rows, result = marked(run, LAYOUTS[layout])
    assert (verdicts(rows, "Tmo"), verdicts(rows, "q")) == (["correct", "wrong"], ["correct", "correct"])
    assert [row["correct or close"] for row in rows if row["correct or close"]] == ["2", "1"]
    assert "2 students" in result.stdout and sum(heading.endswith(" verdict") for heading in rows[0]) == 2
    given = list(csv.reader(io.StringIO(LAYOUTS[layout])))[-len(rows) :]
    assert [next(iter(row.values())).lstrip("'") for row in rows] == [row[0] for row in given]


def test_a_books_word_heads_an_answer_only_beside_its_unit(run):
    rows, _ = marked(run, "ID,Length,Power,T_out [°C],Heat rate [kW]\n17,12,3,55.6,3.2\n")
    assert [heading for heading in rows[0] if heading.endswith(" verdict")] == ["Tmo verdict", "q verdict"]
    assert rows[0]["correct or close"] == "2"


def test_columns_are_mapped(run):
    sheet = """\
Name,Question 1.1 Score,Question 1.1 Response,Question 1.10 Response,k,101: How hot does the water leave?
A,0.0,"{""0""=>""3200""}",3.26,x,55.6
B,0.0,,2,x,50.1
"""
    mapped = ["question 1.1 response=q [W]", "Question 1.10=x_max [m]", "k=", "101=Tm(x=4 m) [°C]"]
    rows, _ = marked(run, sheet, *(f"--column={text}" for text in mapped))
    assert [[cell for heading, cell in row.items() if heading.endswith("verdict")] for row in rows] == [
        ["correct", "correct", "correct"],
        ["blank", "wrong", "wrong"],
    ]


def test_a_student_with_a_row_for_each_question_is_judged_as_one(run, monkeypatch):
    seen, judge = [], part_marks.judge_sets
    monkeypatch.setattr(part_marks, "judge_sets", lambda worked, sets: seen.extend(sets) or judge(worked, sets))
    sheet = "Name,Frage,Antwort\nA,Wie warm?,55.6\nB,Wie warm?,50\nA,q [W],3200\nA,Wie warm?,60\n"
    marked(run, sheet, "--column", "Frage=question", "--column", "Antwort=response", "--column", "warm=Tmo [°C]")
    assert [[claim.text for claim in own] for own in seen] == [["55.6 °C", "3200 W"], ["50 °C"], ["60 °C"]]


@pytest.mark.parametrize(
    ("sheet", "options", "words"),
    [
        ("Surname,First name,Response 1\nAlpha,A,55.6\nHo,B,55.6\nGamma,C,55.6\n", [], "--column"),
        ("Nom,Réponse\nAlpha,-\nRe,-\nGamma,55.6\n", [], "--column"),
        ("Nom,Réponse\nAlpha,55.6\nBeta,Tmo\nGamma,55.6\n", [], "--column"),
        ("name,Q 1,Q 2\nA,55.6,3200\n", [], "--column"),
        ("name,Tmo [°C]\nA,55.6\n".encode("gbk"), [], "--encoding"),
        ("Ho,55.6\nGamma,55.6\n", [], "--column"),
        ("name,1: Tmo [°C] (2.0 pts),What is the error in Tmo [°C]\nA,2.0,1\n", [], "--column"),
        ("name,Response 1,Response 2\nA,1,2\n", ["--column", "Response=q"], "no single heading"),
        ("name,Response 1\nA,1\n", ["--column", "Response 1=qq"], "name of a result"),
        ("name,q [kW]\n,W\nA,3200\n", [], "row of units"),
        ("name,Tmo [°C],q [kg]\nA,55.6,3200\n", [], "kg is not a unit of q"),
        ("name,Tmo [°C],q\n,,m\nA,55.6,3200\n", [], "m is not a unit of q"),
        ("name,Question,Answer\nA,Tmo [W],55.6\n", [], "W is not a unit of Tmo"),
        ("Name,Frage 1,Richtige Antwort 1\nA,q [W],3200\nB,q [W],3200\n", [], "--column"),
        ("Username,Q Type,Q Text,Answer,Answer Match\na,SA,q [W],3200,\n", [], "no answers"),
        ("name,q [W]\n", [], "no answers"),
        ("name,Tmo\nA,55.6\nB,50.1\n", [], "needs its unit"),
        ("name,q\nA,1\n", ["--encoding", "klingon"], "not a known encoding"),
        (b"\xd0\xcf\x11\xe0 and so on", [], "save it as .xlsx"),
        (b"PK\x03\x04 and no more", [], "damaged"),
    ],
)
def test_refusals(run, sheet, options, words):
    assert words in refusal(run, sheet, *options)


CELLS = {
    "correct": [
        *("Tmo = 55.6", "T_out=55.6 C", "T_{m,o} ≈ 55.6", "55.6°", "55.6 degrees", "~55.6", "about 55.6", "55.6."),
        *("55.6±0.1", "55.6 +/- 0.1 °C", "(328.8 ± 0.1) K", "328.8 K ± 0.1 °C", "55.6 °C.", "55.6 (rounded)"),
        *("55.6 °C (328.8 K)", "328.8 K = 55.6 °C", "55.6 °C or 132 °F", "55.62 ≈ 55.6", "The answer is 55.6"),
        *("25 + 3200/104.5", "=25+30.6", "298.15 + 3200/(0.025*4180) K", "Tmo = Tmi + q/(mdot*cp) = 55.6 °C"),
        *("T_mi + 2*D*L*q_0/(m_dot*c_p)", "T_m,o = T_m,i + 2 D L q₀/(ṁ cₚ)", r"$55.6^\circ C$", "Tm(x=L) = 55.6"),
        *("q = 3200 W,\nso Tmo = 55.6", "55,6", "part 1: 55.6"),
        *("_55.6_ °C", "_T_m,o = 55.6", "\t* TMO = 55.6", "55.6 °CAttachments: a.pdf (120.5 KB), b 2.png (3 MB)"),
        "Final Answer: 55.6 (328.8 K)",
    ],
    "wrong": ["Tmo = 50.1", "50±10", "25 + 3200/140.5", "55.6 K", "Tmi + q/(mdot*cp) = 50.1", "-55.6", "q = 3200"],
    "blank": ["", "-", "<Unanswered>", "n/a", "<p></p>"],
    "unreadable": [
        *("55.6 or 50.1", "50.1 (55.6)", "55.6 °C (300 K)", "55.6; 60", "55.6\n50.1", "55.6 = 50.1", "55.6 or 1e2"),
        *("55.6 or 55.7", "55-56", "Tmo = 55.6, Tmo = 60", "first, I found q,\nthen Tmo", "55.6 or Tmi", "=", "1/0"),
        *("9^9^9", "(" * 500, "5" * 150_000, "#DIV/0!", "sqrt(-1)", "55.6 kg", "(55.6)"),
        *("5.56 × 101", "Attachments: 55.6.pdf (120.5 KB)"),
    ],
}


def test_cells_as_students_type_them(run):
    expected = [(cell, verdict) for verdict, cells in CELLS.items() for cell in cells]
    sheet = as_csv([["name", "Tmo [°C]"], *(["student", cell] for cell, _ in expected)])
    Path("class.csv").write_text(sheet, encoding="utf-8")
    marks = grading.grade(Path(write("p.toml")), Path("class.csv"), lambda *_: None)
    found = [row[2] for row in marks.table()[1:]]
    assert [(cell[:50], got) for (cell, verdict), got in zip(expected, found, strict=True) if got != verdict] == []


def test_an_answer_that_defeats_the_judge_spoils_no_other(run, monkeypatch):
    judge = part_marks.judge_sets

    def fragile(worked, sets):
        if any(claim.text == "13 W" for own in sets for claim in own):
            raise OverflowError
        return judge(worked, sets)

    monkeypatch.setattr(part_marks, "judge_sets", fragile)
    rows, _ = marked(run, "name,Tmo [°C],q [W]\nA,55.6,3200\nB,55.6,13\nC,55.6,3200\n")
    assert (verdicts(rows, "Tmo"), verdicts(rows, "q")) == (["correct"] * 3, ["correct", "unreadable", "correct"])


def test_a_name_may_span_lines(run):
    rows, _ = marked(run, 'name,q [W]\n"Ann\nLee",3200\n')
    assert [(row["name"], row["q verdict"]) for row in rows] == [("Ann\nLee", "correct")]


def test_a_lettered_question_asks_about_that_part(run):
    write("p.toml", parts={"a": {}, "b": {"q0": "5 kW/m²"}})
    Path("class.csv").write_text("name,(a) q [kW],b) Find the heat rate q in kW.\nA,3.2,1.6\n")
    printed = run("grade", "p.toml", "class.csv").stdout
    (row,) = csv.DictReader(io.StringIO(printed))
    assert (row["a.q verdict"], row["b.q verdict"]) == ("correct", "correct")


def test_a_stray_quote_swallows_no_student(run):
    rows, _ = marked(run, 'name,q [W],note\nA,3200,"see\nB,3200,\nC,3200,tube of 2"\n')
    assert verdicts(rows, "q") == ["correct"] * 3


@pytest.mark.parametrize(("name", "encoding"), [("Łukasz", "windows-1250"), ("Юлия", "windows-1251")])
def test_an_assumed_encoding_is_named_and_another_can_be_chosen(run, name, encoding):
    sheet = f"name,Tmo [°C]\n{name},55.6\n".encode(encoding)
    _, result = marked(run, sheet)
    assert "windows-1252 was assumed" in result.stderr and "--encoding" in result.stderr
    rows, result = marked(run, sheet, "--encoding", encoding)
    assert (rows[0]["name"], rows[0]["Tmo verdict"], result.stderr) == (name, "correct", "")


def test_a_workbook_is_read_by_the_types_of_its_cells(run):
    answers = [
        ["name", "Tmo [°C]", "x_max [m]"],
        ["A", "55,6", 3.263],
        ["B", "=25+30.6", "3,26"],
        ["C", datetime.date(2026, 6, 5), None, "late"],
    ]
    rows, _ = marked(run, as_workbook(Notes=[["Homework 4"]], Answers=answers), name="class.xlsx")
    assert verdicts(rows, "Tmo") == ["correct", "correct", "unreadable"] and "date" in rows[2]["Tmo cause"]
    assert verdicts(rows, "x_max") == ["correct", "correct", "blank"]


def rewritten(workbook, *changes):
    packed = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(workbook)) as given, zipfile.ZipFile(packed, "w") as changed:
        for name in given.namelist():
            text = given.read(name).decode()
            for old, new in changes:
                text = re.sub(old, new, text)
            changed.writestr(name, text)
    return packed.getvalue()


def test_a_strict_workbook_with_a_formula_that_gives_nothing(run):
    workbook = rewritten(
        as_workbook(Answers=[["name", "q [W]"], ["A", 3200], ["B", '=IF(Z1="","",Z1)'], ["C", "=1600*2"]]),
        (r"schemas.openxmlformats.org/(spreadsheetml|officeDocument|drawingml)/2006", r"purl.oclc.org/ooxml/\1"),
        ("<workbook ", '<workbook conformance="strict" '),
        ('<c r="B3"', '<c r="B3" t="str"'),
    )
    rows, _ = marked(run, workbook, name="class.xlsx")
    assert verdicts(rows, "q") == ["correct", "blank", "correct"]


def test_a_part_spans_the_headings_under_it(run):
    write("p.toml", parts={"a": {}, "b": {"q0": "5 kW/m²"}})
    rows = [["Name", "Part a", None, "(b)"], [None, "Tmo [°C]", "q [kW]", "q [kW]"], ["A", 55.6, 3.2, 1.6]]
    Path("class.xlsx").write_bytes(as_workbook(Answers=rows))
    (row,) = csv.DictReader(io.StringIO(run("grade", "p.toml", "class.xlsx").stdout))
    assert (row["Name"], row["b.q verdict"], row["correct or close"]) == ("A", "correct", "3")


def test_rows_of_headings_under_a_mapped_one_are_no_students(run):
    rows, result = marked(run, LAYOUTS["Qualtrics"], "--column", "Q1=Tmo [°C]")
    assert verdicts(rows, "Tmo") == ["correct", "wrong"] and "2 students" in result.stdout


def test_a_chosen_column_of_responses_displaces_the_usual_one(run):
    rows, _ = marked(run, "Name,Question,Answer,Typed\nA,q [W],3200,1600\n", "--column", "Typed=response")
    assert (verdicts(rows, "q"), rows[0]["correct or close"]) == (["wrong"], "0")


def test_a_class_that_earns_nothing_is_doubted(run):
    Path("class.csv").write_text("Student,q [W] (5502)\nA,10\nB,8\nC,10\n")  # points, not answers
    result = run("grade", write("p.toml"), "class.csv", "-o", "marks.csv")
    assert result.exit_code == 1 and "Nobody earned anything" in result.stderr and Path("marks.csv").exists()


def test_a_question_with_no_readable_answer_is_named(run):
    _, result = marked(run, "name,Tmo,q [W]\nA,55.6,3200\n")
    assert "No answer to Tmo" in result.stderr


def test_a_workbook_that_swells_is_refused_unread(run, monkeypatch):
    packed = io.BytesIO(as_workbook(Answers=[["name", "q"], ["A", 3200]]))
    with zipfile.ZipFile(packed, "a", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/padding.xml", bytes(21_000_000))
    monkeypatch.delattr(openpyxl, "load_workbook")
    assert "too large" in refusal(run, packed.getvalue())


def test_marks_as_a_workbook(run):
    Path("class.csv").write_text("name,id,x_max [m]\n=1+1,007,3.260\n#N/A,8,2\nbell\a,9,-\n")
    result = run("grade", write("p.toml"), "class.csv", "-o", "marks.xlsx")
    marks, summary = openpyxl.load_workbook("marks.xlsx").worksheets
    assert [(cell.value, cell.data_type) for cell in marks[2][:4]] == [
        ("=1+1", "s"),
        ("007", "s"),
        (3.26, "n"),
        ("close", "s"),
    ]
    assert marks["C2"].number_format == "0.000" and marks["A3"].data_type == "s" and marks["G2"].value == 1
    assert len({marks[f"D{row}"].fill.fgColor.rgb for row in (1, 2, 3, 4)}) == 4
    counted = [[str(cell) for cell in row if cell is not None] for row in summary.values]
    assert counted[1] == ["x_max", "0", "1", "1", "1", "0"] and "peak" in counted[-1][-1]
    printed = [re.split(r"  +", line.strip()) for line in result.stdout.splitlines()]
    assert counted[1] in printed and counted[-1] in printed


def test_a_sweep_as_a_workbook(run):
    write("p.toml", sweep={"L": ["2 m", "4.5 m"]})
    assert run("sweep", "p.toml", "-o", "sweep.xlsx").exit_code == 0
    header, *rows = openpyxl.load_workbook("sweep.xlsx").active.values
    outlets = [row[header.index("Tmo [°C]")] for row in rows]
    assert outlets == pytest.approx([25 + 800 * length / CAPACITY for length in (2, 4.5)])


def test_a_formula_earns_credit_only_if_it_leads_back_to_the_inputs(run):
    outlet, heat = "Tmi + q/(mdot*cp)", "mdot*cp*(Tmo - Tmi)"
    answers = [[outlet, heat], [outlet, ""], [outlet, "1"], [outlet, "3200"], [outlet, "2*D*L*q0"], ["55.6", heat]]
    rows, _ = marked(run, as_csv([["name", "Tmo [°C]", "q [W]"], *(["student", *own] for own in answers)]))
    assert [row["correct or close"] for row in rows] == ["0", "0", "0", "2", "2", "2"]
    assert "rests on q" in rows[0]["Tmo cause"]


def test_an_answered_question_that_names_no_result_shows_in_the_marks(run):
    sheet = "Name,Question 1,Response 1,Question 2,Response 2\nA,Tmo [°C],55.6,q [W],-\nB,How hot?,58.6,Tmo [°C],55.6\n"
    rows, _ = marked(run, sheet)
    assert [(row["q verdict"], row["answered but not marked"]) for row in rows] == [("blank", ""), ("", "How hot?")]


def test_where_asks_for_a_position(run):
    rows, _ = marked(run, 'name,"Where is the wall hottest, x_max (cm)?",Where is the maximum Ts_max\nA,326,326\n')
    assert rows[0]["x_max verdict"] == "correct" and "Ts_max verdict" not in rows[0]


def test_remarks_in_a_cell(run):
    cells = ["55.6 (3 s.f.)", "55.6 °C to 1 d.p.", "55.6 (3 sig figs)", "Ts_max = 55.6", "idk"]
    rows, _ = marked(run, as_csv([["name", "Tmo [°C]"], *(["student", cell] for cell in cells)]))
    assert verdicts(rows, "Tmo") == ["correct"] * 4 + ["unreadable"]
    assert [row["Tmo cause"] for row in rows[3:]] == [
        "The cell calls it Ts_max, but Tmo was asked for.",
        '"idk" holds no number or formula.',
    ]


def test_one_file_is_not_counted_as_versions(run):
    Path("class.csv").write_text("name,q [W]\nA,3200\n", encoding="utf-8")
    counts = []
    marks = grading.grade(Path(write("p.toml")), Path("class.csv"), lambda *count: counts.append(count))
    assert marks.given and not counts
