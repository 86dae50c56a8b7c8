"""Print the column file as a C header, line by line. This knows only as much Fortran as that file uses."""

import re
import textwrap
from collections.abc import Iterator
from functools import reduce
from typing import NamedTuple

from fortran_shim.generator.column import SOURCE, SURFACES, fortran

HEADING = r"(?:pure|elemental) (?:(\S+) function|subroutine) (\w+)\((.*?)\)(?: result\((\w+)\))?$"
BEFORE = {  # what C lacks or does in another way, changed in the Fortran
    r" &\n *": " ",
    r"(?<=\d)_[dw]p\b|.*(!\$|/= size|:: zeros).*\n|contains\n|end module.*\n| = reshape.*": "",
    r"(?s)  ! The same for arrays.*?_columns\n\n|^.*?inside\n": "",  # frazil_export_columns; the kinds
    r"subroutine (.*)ice, status, water\)": r"integer function \1water, ice) result(status)",
    r"(?<=intent\(out\) :: ice\n).*intent\(out\) :: status\n": "",  # which is now the result
    r"((_column|survey|hand_over)\(how, )": r"\1levels, stride, ",  # arrays do not know their size
    r"((sweep|write_cell)\(how, )": r"\1stride, ",
    r"large = .*": "large = sqrt(DBL_MAX) / 2, no_answer = NAN",
    r"\b(v|v_s)(\(:\))? = ": r"for (int j = 0; j < 2; j++) \1(j) = ",  # whole arrays need loops
    r"\b(v|v_s)\(:\)": r"\1(j)",
    r"c\(:, i, (\w), of\)": r"c[of][\1][i][j]",
    r"water = 0\n(?= *end if)": "for (int k = 0; k < levels; k++) water[k * stride] = 0\n",
    r"jacobian = (.*)": r"for (int j = 0; j < 9; j++) jacobian[j / 3][j % 3] = \1",
}
CALLS = {"": "({})", "real": "{}", "merge": "({2} ? {0} : {1})", "size": "levels", "present": "{}"}
CALLS |= {"abs": "fabs({})", "sqrt": "sqrt({})", "tiny": "DBL_MIN", "epsilon": "DBL_EPSILON"}
CALLS |= {"transfer": "frazil_bits({})", "bge": "{} >= {}", "ble": "{} <= {}"}
WORDS = {".and.": "&&", ".or.": "||", ".not. ": "!", ".true.": "true", ".false.": "false", "/=": "!="}
PLAIN = {"": "", "else": "} else {", "end if": "}", "end do": "}", "exit": "break;", "cycle": "continue;"}
EXTENTS = {"": "", "0:1": "[2]", "3, 3": "[3][3]", "0:1, 0:8, 0:9, 0:1": "[2][10][9][2]"}
AMOUNTS = {"frazil_ice": "mass enthalpy salt heat", "frazil_rising_t": "mass enthalpy heat"}  # start at 0


class Variable(NamedTuple):
    type: str  # in C
    attributes: str = ""
    shape: str = ""  # without brackets
    value: str = ""

    @property
    def by_pointer(self) -> bool:
        return not self.shape and ("out)" if "frazil" not in self.type else "intent") in self.attributes

    def declarator(self, name: str) -> str:
        return f"*{name}" if self.by_pointer or self.shape == ":" else name + EXTENTS[self.shape]

    def argument(self, name: str) -> str:
        is_const = "(in)" in self.attributes and "*" in self.declarator(name)
        return f"{'const ' * is_const}{self.type} {self.declarator(name)}"


def _ours(name: str) -> str:
    return "frazil_" + name.removeprefix("frazil_")


def _type(name: str) -> str:
    return {"": "void", "int": "int", "log": "bool", "rea": "double"}.get(name[:3]) or _ours(name[5:-1])


def _items(text: str) -> tuple[list[str], str]:
    """What commas separate, up to an unmatched bracket; and what follows that."""
    items, depth = [""], 0
    for n, character in enumerate(text + ")"):
        if (depth := depth + (character == "(") - (character == ")")) < 0:
            return [item.strip() for item in items], text[n + 1 :]
        items[-1:] = [items[-1], ""] if character == "," and not depth else [items[-1] + character]
    raise ValueError(f"unbalanced: {text}")


def _declared(line: str) -> dict[str, Variable]:
    if not (found := re.match(r"(?!type[ ,])(\S+?)((?:, [\w()]+)*) :: (.*)", line)):
        return {}
    parts = (re.findall(r"^(\w+)(?:\((.*?)\))?(?: = (.*))?$", item)[0] for item in _items(found[3])[0])
    return {name: Variable(_type(found[1]), found[2], shape, value) for name, shape, value in parts}


class Printer:
    """Goes through the statements, and remembers the procedure that it is in."""

    def __init__(self, statements: list[str]) -> None:
        self.scopes: dict[str, dict[str, Variable]] = {"": {}}  # by procedure, with the arguments first
        self.scope, self.result = dict[str, Variable](), ""
        for text in statements:
            if found := re.match(HEADING, text):
                sizes = {"levels": Variable("int", "intent"), "stride": Variable("ptrdiff_t", "intent")}
                self.scopes[found[2]] = {name: sizes.get(name, Variable("")) for name in found[3].split(", ")}
            [*self.scopes.values()][-1].update(_declared(text))
        self.constants = {name for name, it in self.scopes[""].items() if "parameter" in it.attributes}

    def arguments(self, procedure: str) -> dict[str, Variable]:
        return {name: it for name, it in self.scopes[procedure].items() if "intent" in it.attributes}

    def word(self, name: str) -> str:
        if name in self.scope:
            return "*" * self.scope[name].by_pointer + name
        return _ours(name).upper() if name in self.constants else name

    def expression(self, text: str) -> str:
        if found := re.search(r"(\w*)\(", text):
            items, rest = _items(text[found.end() :])
            call = self.call(found[1], [self.expression(item) for item in items])
            return self.expression(text[: found.start()]) + call + self.expression(rest)
        text = re.sub(r"(?<![%\w])[A-Za-z]\w*", lambda name: self.word(name[0]), text)
        text = re.sub(r"(\w+)\*\*(\d)", lambda power: " * ".join([power[1]] * int(power[2])), text)
        text = re.sub(r"\b%", ".", re.sub(r"\*(\w+)%", r"\1->", text))
        return reduce(lambda text, pair: text.replace(*pair), WORDS.items(), text)

    def call(self, name: str, items: list[str]) -> str:
        if name in self.scope:
            if (shape := self.scope[name].shape) == ":":
                return f"{name}[({items[0]} - 1) * stride]"
            return name + "".join(f"[{int(n) - 1}]" if shape == "3, 3" else f"[{n}]" for n in items)
        if name in ("min", "max"):
            return reduce(lambda a, b: f"f{name}({a}, {b})", items)
        if name in CALLS:
            return CALLS[name].format(*items).removeprefix("*" * (name == "present"))
        pairs = zip(self.arguments(name).values(), items, strict=False)
        given = [("&" * dummy.by_pointer + item).removeprefix("&*") for dummy, item in pairs]
        return f"{_ours(name)}({', '.join(given + ['NULL'] * (len(self.arguments(name)) - len(given)))})"

    def declaration(self, declared: dict[str, Variable]) -> list[str]:
        first = next(iter(declared.values()))
        if declared.keys() <= self.constants and first.type == "int":
            return [f"enum {{ {', '.join(f'{self.word(n)} = {it.value}' for n, it in declared.items())} }};"]
        if declared.keys() <= self.constants:
            return [f"#define {self.word(name)} ({it.value})" for name, it in declared.items()]
        start = f"{first.type} {', '.join(it.declarator(name) for name, it in declared.items())}"
        if "parameter" in first.attributes:
            table = repr([[[row[i : i + 2] for i in range(0, len(row), 2)] for row in c] for c in SURFACES])
            return [f"static const {start} = {table.translate(str.maketrans('[]', '{}'))};"]
        zeroed = declared if first.type in AMOUNTS and "(in" not in first.attributes else []
        lines = [f"{start};"] * ("intent" not in first.attributes)
        return lines + [line for name in zeroed for line in self.statement(f"{name} = {first.type}()")]

    def statement(self, text: str) -> list[str]:
        if text in PLAIN:
            return [PLAIN[text]]
        if declared := _declared(text):
            return self.declaration(declared)
        if found := re.match(HEADING, text):
            self.scope, self.result = self.scopes[found[2]], (found[4] or found[2]) if found[1] else ""
            arguments = ", ".join(it.argument(name) for name, it in self.arguments(found[2]).items())
            returned = _type(found[1] or "")
            start = f"FRAZIL_FUNCTION {returned} {_ours(found[2])}({arguments}) {{"
            return [start, f"  {returned} {self.result};"] if self.result else [start]
        if found := re.match(r"(end )?type\b.* (\w+)$", text):
            return [f"}} {_ours(found[2])};" if found[1] else f"typedef struct {_ours(found[2])} {{"]
        if text.startswith("end "):
            return [f"  return {self.result};"] * bool(self.result) + ["}"]
        if found := re.match(r"(else )?if \(", text):
            (condition,), rest = _items(text[found.end() :])
            action = "{" if rest == " then" else self.statement(rest.strip())[0]
            return [f"{'} else ' * bool(found[1])}if ({self.expression(condition)}) {action}"]
        if found := re.match(r"do (\w) = (.*)", text):
            k, (first, last, *down) = found[1], map(self.expression, _items(found[2])[0])
            within, step = (">=", "--") if down else ("<=", "++")
            return [f"for ({k} = {first}; {k} {within} {last}; {k}{step}) {{"]
        if found := re.match(r"(\w+) = \w+\(\)", text):
            fields = AMOUNTS[self.scope[found[1]].type].split()
            return self.statement("".join(f"{found[1]}%{field} = " for field in fields) + "0")
        if found := re.match(r"(.*:\) = .*)\[(.*)\](.*)", text):  # a row of the Jacobian
            rows = enumerate(found[2].split(", "), 1)
            return [self.statement((found[1] + item + found[3]).replace(":", str(j)))[0] for j, item in rows]
        text = f"return {self.result}".strip() if text == "return" else text.removeprefix("call ")
        return [f"{self.expression(text)};"]


def _printed(lines: list[tuple[str, str, str]]) -> Iterator[str]:
    """From the margin, statement and comment of each line."""
    printer = Printer([code for _, code, _ in lines])
    for margin, code, comment in lines:
        statements = [margin + statement for statement in printer.statement(code)]
        if comment and "intent" in code:
            comment = f" {', '.join(_declared(code))}:{comment}"
        if comment and code and statements and len(statements[0] + comment) <= 116:
            statements[0] += f"  //{comment}"
        elif comment:
            yield f"{margin}//{comment}"
        for statement in statements if code or not comment else []:
            unbroken = re.sub(r"(?<=[^-+,&| ]) (?!frazil_\w+\(how)", "~", statement)  # at a comma or a sum
            wrapped = textwrap.fill(unbroken, 120, subsequent_indent=margin + "    ", break_on_hyphens=False)
            yield wrapped.replace("~", " ")


def header() -> str:
    """The Fortran's opening comment, then frazil_column.h, the types, the prototypes and the functions."""
    opening, text = fortran().replace(".f90", ".h").split("module frazil_column\n", 1)
    for pattern, replacement in BEFORE.items():
        text = re.sub(pattern, replacement, text)
    text = "\n".join(_printed(re.findall(r"(?m)^(?:  )?( *)(.*?) *(?:!(.*))?$", text)))
    text = re.sub(r"  \w+ (\w+);\n((?:  //.*\n)*)  \1 = ([^;]*);\n  return \1;", r"\2  return \3;", text)
    types, functions = text.split("\n\n\n")
    prototypes = "".join(f"{start};\n" for start in re.findall(r"(FRAZIL_FUNCTION [^{]*) {", functions))
    head = opening.replace("!", "//") + (SOURCE / "frazil_column.h").read_text()
    return f"{head}{types}\n\n{prototypes}\n{functions}#endif\n"
