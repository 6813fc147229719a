"""Excel's operators where the engine's differ."""

from boilerxl.hosts.headless.formulas.code import Code
from boilerxl.hosts.headless.formulas.syntax import BINDING, COMPARISONS, Node
from boilerxl.hosts.headless.formulas.values import NEAR

_MIRRORED = {"<": ">", "<=": ">=", ">": "<", ">=": "<="}


def infix(node: Node, left: Code, right: Code, is_last: bool, text_numbers: bool) -> Code:
    """An operator on two translated operands.

    `is_last` marks the formula's last operation, where Excel rounds a near cancellation to 0. `text_numbers`
    says that cells may hold numbers as Russian text.
    """
    operator, size = node.text, max(left.size, right.size)
    # The engine takes about 70 levels of brackets, so a run such as A1+A2+A3… is kept in one pair.
    continues = node.children[0].kind == "infix" and BINDING[node.children[0].text] == BINDING[operator]
    if operator == "&":
        opening = left.text[:-1] if continues else f"BXL.JOIN({left.text}"
        return Code(f"{opening},{right.text})", size, is_text=True)
    if operator in COMPARISONS:
        return Code(_comparison(node, left.text, right.text), size)
    if is_last and operator in "+-" and node.children[1].kind != "number":
        return Code(f"BXL.{'PLUS' if operator == '+' else 'MINUS'}({left.text},{right.text})", size)
    opening = left.text[:-1] if continues and operator != "^" else f"({as_number(left, text_numbers)}"
    return Code(f"{opening}{operator}{as_number(right, text_numbers)})", size)


def as_number(code: Code, text_numbers: bool) -> str:
    """An operand of arithmetic. The engine reads text with a decimal point only."""
    return f"BXL.NUMBER({code.text})" if code.is_text or (text_numbers and code.references) else code.text


def _comparison(node: Node, left: str, right: str) -> str:
    """Excel compares 15 digits and ignores case in any alphabet. A literal often lets the engine do that itself."""
    operator, (first, second) = node.text, node.children
    for literal, other, facing in ((second, left, operator), (first, right, _MIRRORED.get(operator, operator))):
        caseless = literal.kind == "text" and (literal.text.isascii() or literal.text.upper() == literal.text.lower())
        if (caseless and facing not in _MIRRORED) or (literal.kind == "number" and float(literal.text) == 0):
            return f"({left}{operator}{right})"
        if literal.kind == "number" and facing in _MIRRORED:
            return f"({other}{facing}{float(literal.text) * (1 + NEAR if facing in ('>', '<=') else 1 - NEAR)!r})"
    return f'BXL.COMPARE({left},{right},"{operator}")'
