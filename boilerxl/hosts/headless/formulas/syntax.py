"""A formula's syntax tree, built on the engine's tokenizer.

The engine's own tree would not do: it cannot tell the error #REF! from the text "#REF!".
"""

from functools import lru_cache
from typing import Any, NamedTuple

import formualizer
from formualizer import TokenSubType, TokenType

from boilerxl.text import Text


class CannotEvaluate(Exception):
    """The formula needs something that is not available here."""

    def __init__(self, reason: Text) -> None:
        super().__init__(reason)
        self.reason = reason


UNREADABLE = Text("its formula cannot be read", "формулу не удалось разобрать")


class Node(NamedTuple):
    """`kind` is number, text, constant, array, omitted, reference, call, prefix, postfix or infix."""

    kind: str
    text: str = ""
    children: tuple["Node", ...] = ()


COMPARISONS = ("=", "<>", "<", "<=", ">", ">=")
BINDING = dict.fromkeys(COMPARISONS, 1) | {"&": 2, "+": 3, "-": 3, "*": 4, "/": 4, "^": 5, ",": 8, " ": 9, ":": 10}
_PERCENT, _SIGN, _SPILL = 6, 7, 11
_OPERANDS = {str(TokenSubType.Number): "number", str(TokenSubType.Text): "text", str(TokenSubType.Range): "reference"}


@lru_cache(maxsize=4096)
def parse(formula: str) -> Node:
    """The tree of a formula without its `=`."""
    try:
        tokens = formualizer.tokenize("=" + formula.removeprefix("=")).tokens()
        parser = _Parser([token for token in tokens if token.token_type != TokenType.Whitespace])
        tree = parser.expression()
    except (formualizer.TokenizerError, IndexError, KeyError, RecursionError):
        raise CannotEvaluate(UNREADABLE) from None
    if parser.tokens:
        raise CannotEvaluate(UNREADABLE)
    return tree


class _Parser:
    def __init__(self, tokens: list[Any]) -> None:
        self.tokens = tokens[::-1]

    def expression(self, tighter_than: int = 0) -> Node:
        left = self._operand()
        while self.tokens:
            token = self.tokens[-1]
            operator = token.value.strip() or " "
            if token.token_type == TokenType.OpPostfix and (_PERCENT if operator == "%" else _SPILL) > tighter_than:
                left = Node("postfix", self.tokens.pop().value, (left,))
            elif token.token_type == TokenType.OpInfix and BINDING[operator] > tighter_than:
                self.tokens.pop()
                left = Node("infix", operator, (left, self.expression(BINDING[operator])))
            else:
                break
        return left

    def _operand(self) -> Node:
        token = self.tokens.pop()
        if token.token_type == TokenType.Operand:
            return Node(_OPERANDS.get(str(token.subtype), "constant"), token.value)
        if token.token_type == TokenType.OpPrefix:
            return Node("prefix", token.value, (self.expression(_SIGN),))
        if token.subtype != TokenSubType.Open:
            raise CannotEvaluate(UNREADABLE)
        if token.token_type == TokenType.Func:
            return Node("call", token.value[:-1], self._arguments())
        if token.token_type == TokenType.Array:
            parts = ["{"]
            while parts[-1] != "}":
                parts.append(self.tokens.pop().value)
            return Node("array", "".join(parts))
        inner = self.expression()
        if self.tokens.pop().value != ")":
            raise CannotEvaluate(UNREADABLE)
        return Node("prefix", "(", (inner,))

    def _arguments(self) -> tuple[Node, ...]:
        arguments: list[Node] = []
        while True:
            ends = self.tokens[-1].token_type == TokenType.Sep or self.tokens[-1].subtype == TokenSubType.Close
            arguments.append(Node("omitted") if ends else self.expression())
            separator = self.tokens.pop().value
            if separator == ")":
                return () if arguments == [Node("omitted")] else tuple(arguments)
            if separator != ",":
                raise CannotEvaluate(UNREADABLE)
