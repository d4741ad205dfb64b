"""Slips that leave a file valid YAML, but with another meaning."""

from __future__ import annotations

import re

import yaml

from ...module_utils.secrets import looks_secret
from .causes import BREAK, CURLY_QUOTES, QUOTE_IT, odd_character, slip_in
from .nodes import LIST, MAPPING, MERGE, NULL, TEXT, line_of

IN_CURLY_QUOTES = re.compile(f"[{CURLY_QUOTES}].*[{CURLY_QUOTES}\"']", re.DOTALL)
CURLY = (
    "the value is in typographic (curly) quotes, which would become part of it. Type straight quotes in their place, "
    "or put straight quotes around them to keep them."
)

_WRAPPED_AT = 78  # programs fold long values from about this column on
_ENTRY = re.compile(r"\s*(-\s+\{?\s*[\"']?(name|upn|where)[\"']?:|tenant_\w+:)(\s|$)")
_OPTION = re.compile(r"\s*[a-z]+(_[a-z]+)*:(\s|$)")
_NEW_LINE = re.compile(r"\s*(- |password\b)")
_LOST_COLON = re.compile(r"password[\s:=]")
_SHOWN_KEY = re.compile(r"[\w .<-]{1,40}")
_IDENTITIES = ("name", "upn", "email", "primary_email")
_INVISIBLE = re.compile("[\xad\u200b\u200e\u200f\u202a-\u202e\u2060\ufeff]")
_AS_A_SPACE = re.compile("^\xa0|\xa0#")  # where YAML would have needed an ordinary one
_LOST_LETTER = re.compile(r"[^\W\d]\?+[^\W\d]")
_ANCHOR = re.compile(r"&([\w-]+)")


class Slips:
    """`refused` and `doubted` list a line and what is wrong there."""

    def __init__(self, text: str, root: yaml.Node) -> None:
        self.refused: list[tuple[int, str]] = []
        self.doubted: list[tuple[int, str]] = []
        self.inner_keys: list[yaml.Node] = []
        self._text = text
        self._root = root
        self._seen: set[yaml.Node] = set()  # an alias is the node of its anchor
        self._visit(root, None)

    def _visit(self, node: yaml.Node, key: yaml.Node | None) -> None:
        """`key` is None for an item of a list."""
        if isinstance(node, yaml.ScalarNode):
            self._check_scalar(node, key)
        elif node not in self._seen:
            self._seen.add(node)
            if isinstance(node, yaml.MappingNode):
                is_entry = key is None and node is not self._root
                self._check_mapping(node, is_entry, ignores_case=key is not None and key.value.endswith("properties"))
            else:
                for item in node.value:
                    self._visit(item, None)

    def _check_mapping(self, node: yaml.MappingNode, is_entry: bool, ignores_case: bool) -> None:
        keys: dict[str, yaml.Node] = {}
        repeats = False
        for key, value in node.value:
            if not isinstance(key, yaml.ScalarNode):
                self._refuse(key, "a value that begins with a template or a bracket must be in quotes. Put them around it.")
                continue
            first = keys.setdefault(key.value.lower() if ignores_case else key.value, key)
            if key.tag == MERGE:
                self._check_merge(key, value)
            elif first is not key and not (repeats and is_entry):
                repeats = True
                self._refuse_repeat(first, key, is_entry)
            elif node.flow_style and value.tag == NULL and ":" not in self._text[key.end_mark.index : value.end_mark.index]:
                cause = f"a comma cuts a value short, or a colon or the space after it is missing. {QUOTE_IT}"
                self._refuse(key, odd_character(key.value) or cause)
            elif not (key.value.isidentifier() or key.style):
                self._check_odd_key(key)
            elif key.value == "where":
                self._check_where(key, value)
            elif key.value.startswith("tenant_") and node is not self._root:
                self.inner_keys.append(key)
            self._visit(value, key)

    def _refuse_repeat(self, first: yaml.Node, second: yaml.Node, is_entry: bool) -> None:
        name = second.value if _SHOWN_KEY.fullmatch(second.value) and not _LOST_COLON.match(second.value) else "a key"
        cure = "Is a - missing before a new entry? If not, keep one of them." if is_entry else "Make one of the two."
        lines = f"in line {line_of(first)} and line {line_of(second)}" if line_of(first) != line_of(second) else "in that line"
        self._refuse(second, f"{name} is given twice, {lines}, so the first would be lost. {cure}")

    def _check_merge(self, key: yaml.Node, value: yaml.Node) -> None:
        sources = value.value if value.tag == LIST else [value]
        if any(source.tag != MAPPING for source in sources):
            self._refuse(key, "<< needs a mapping, or a list of them, as in <<: *defaults.")

    def _check_where(self, key: yaml.Node, value: yaml.Node) -> None:
        """Elsewhere a key with no value is left out. Here that would widen the rule, perhaps to everybody."""
        if value.tag == NULL:
            self._refuse(key, f'{key.value} has no value, so the rule would be for more users. Give one, or "" for a blank.')
        for inner_key, inner_value in value.value if isinstance(value, yaml.MappingNode) else ():
            self._check_where(inner_key, inner_value)

    def _check_odd_key(self, key: yaml.Node) -> None:
        if _LOST_COLON.match(key.value):
            self._refuse(key, "password must be followed by a colon and a space.")
        elif not (key.value[:1].isalnum() and key.value.isprintable()):
            cause = slip_in(self._line_around(key)) or odd_character(key.value[:1])
            if cause:
                self._refuse(key, cause)

    def _check_scalar(self, node: yaml.ScalarNode, key: yaml.Node | None) -> None:
        if node.tag == NULL and key:
            self._check_blank(node, key)
        if node.tag != TEXT:
            return
        if not node.value.isascii():
            self._check_characters(node, key)
        elif key and key.value.endswith("_name") and _LOST_LETTER.search(node.value):
            self._doubt(node, f"{key.value} has a ? inside a word, as in a file saved as ASCII. Check that no letter is lost.")
        if node.start_mark.line != node.end_mark.line:
            self._check_folded(node, key)
        elif not node.style:
            self._check_unquoted(node, key)

    def _check_characters(self, node: yaml.ScalarNode, key: yaml.Node | None) -> None:
        """A name with an invisible character is another name, and its user would count as unlisted."""
        source = self._text[node.start_mark.index : node.end_mark.index]
        is_secret = key is not None and looks_secret(key.value)
        odd = _INVISIBLE.search(source) if key is None or key.value in _IDENTITIES or is_secret else None
        if odd := odd or (None if node.style else _AS_A_SPACE.search(source)):
            # An export quotes such a name, which the server then has.
            (self._doubt if node.style == '"' else self._refuse)(node, str(odd_character(odd[0])))
        elif is_secret and not node.style and node.value[0] in f"{CURLY_QUOTES}«»":
            self._refuse(node, CURLY)

    def _check_blank(self, node: yaml.ScalarNode, key: yaml.Node) -> None:
        if node.value in ("Null", "NULL"):
            self._doubt(node, f"YAML reads {node.value} as no value, so {key.value} is left as it is. Quote it if it is text.")
        elif not node.value and re.match(r" +#[^\s#]", self._after(node)):
            self._doubt(
                key, f"# begins a comment, so {key.value} has no value and is left as it is. Quote it if it is the value."
            )
        self._check_anchor(node)

    def _check_unquoted(self, node: yaml.ScalarNode, key: yaml.Node | None) -> None:
        text = node.value
        if key is None or key.start_mark.line != node.start_mark.line:
            begins_oddly = re.match(r"[^\w{]|\w+:[^\x00-\x7f]", text) and not text.isascii()
            if begins_oddly and text[0] not in CURLY_QUOTES and (cause := slip_in(self._line_around(node))):
                self._refuse(node, cause)
        # An option's text may be on the server just so. That is judged with the plan.
        if IN_CURLY_QUOTES.fullmatch(text) and (key is None or key.value.startswith("tenant_")):
            self._refuse(node, CURLY)
        if key and self._text.startswith(" #", node.end_mark.index):
            following = self._after(node)[2:3]
            if following.isdigit() or (following.strip() and looks_secret(key.value)):
                self._doubt(node, f"# begins a comment, so {key.value} ends before it. Quote it if that is part of the value.")
        self._check_anchor(node)

    def _check_anchor(self, node: yaml.ScalarNode) -> None:
        anchor = _ANCHOR.match(self._text, node.start_mark.index)
        if anchor and f"*{anchor[1]}" not in self._text:
            self._doubt(node, "& begins an anchor, which nothing uses and is no part of the value. Quote it if it is text.")

    def _check_folded(self, node: yaml.ScalarNode, key: yaml.Node | None) -> None:
        """A value of several lines may have swallowed what was meant to follow it."""
        if "{{" in node.value or "{%" in node.value or (key and key.value.startswith("_") and node.style in ("|", ">")):
            return
        first, *others = BREAK.split(self._text[node.start_mark.index : node.end_mark.index])
        by_hand = not node.style and node.start_mark.column + len(first) < _WRAPPED_AT and not _ANCHOR.fullmatch(first)
        is_one_line = key is None or key.value in _IDENTITIES or looks_secret(key.value)
        part = f"YAML reads it as part of the text that begins in line {line_of(node)}."
        as_meant = "If it is part of that text, write !unsafe before the text."
        for number, line in enumerate(others, line_of(node) + 1):
            if by_hand and (cause := slip_in(line)):
                self.refused.append((number, f"{cause} {part} {as_meant}"))
            elif _ENTRY.match(line) or (by_hand and line.strip() and (is_one_line or _NEW_LINE.match(line))):
                self.refused.append((number, f"{part} Check the indent, and that no - or closing quote is missing. {as_meant}"))
            elif _OPTION.match(line) and looks_secret(line.partition(":")[0]):
                self.refused.append((number, f"{part} Check the indent, and that no closing quote is missing. {as_meant}"))
            elif _OPTION.match(line):
                self.doubted.append((number, f"{part} If it is an option, check the indent and the quotes."))
            else:
                continue
            return

    def _after(self, node: yaml.Node) -> str:
        return self._text[node.end_mark.index : node.end_mark.index + 80]

    def _line_around(self, node: yaml.Node) -> str:
        start = node.start_mark.index - node.start_mark.column
        return BREAK.split(self._text[start : node.end_mark.index + 80])[0]

    def _refuse(self, node: yaml.Node, problem: str) -> None:
        self.refused.append((line_of(node), problem))

    def _doubt(self, node: yaml.Node, problem: str) -> None:
        self.doubted.append((line_of(node), problem))
