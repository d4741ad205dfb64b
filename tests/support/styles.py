"""Writing data as people write it: block or flow, with anchors, comments and odd indentation, or as JSON."""

import json

import yaml


class Loader(yaml.SafeLoader):
    """Reads what Ansible would, and keeps text that is marked as no template apart from one that is not."""


class Unsafe(str):
    __slots__ = ()


Loader.add_constructor("!unsafe", lambda _loader, node: Unsafe(node.value))
Loader.add_constructor("!vault", lambda _loader, node: ("vaulted", node.value))


def read(content):
    text = content.decode("utf-16" if content[:2] in (b"\xff\xfe", b"\xfe\xff") else "utf-8-sig")
    try:
        return json.loads(text, object_hook=lambda item: Unsafe(item["__ansible_unsafe"]) if "__ansible_unsafe" in item else item)
    except ValueError:
        return yaml.load(text, Loader)


class Style:
    """One author's habits. `owners` says, for each line of what it wrote, which entries (key, place) are on it."""

    def __init__(self, random, anchors=None):
        self.random = random
        self.json = random.random() < 0.2
        self.indent = random.choice((2, 2, 4))
        self.dash_indent = random.choice((0, self.indent))
        self.dash = random.choice(("- ", "- ", "-   "))
        self.flow = random.choice((0, 0.3, 0.9))
        self.quote = random.choice(("", "", "'", '"'))
        self.comments = random.choice((0, 0.3))
        self.apart = random.random() < 0.3
        self.anchors = random.random() < 0.5 if anchors is None else anchors
        self.newline = random.choice(("\n", "\r\n"))
        self.ending = random.choice((self.newline, self.newline, ""))
        self._named = []
        self._count = 0

    def write(self, data):
        self._named = []
        if self.json:
            layout = self.random.choice(({"indent": 2}, {"indent": "\t"}, {}, {"separators": (",", ":")}))
            lines = json.dumps(data, ensure_ascii=self.random.random() < 0.5, **layout).split("\n")
        else:
            lines = ["---"] * self.random.randrange(2) + self._block(data, 0, top=True)
        return self.newline.join(lines) + self.ending

    def _comment(self):
        self._count += 1
        return f"  # note {self._count}: [a, b] é" if self.random.random() < self.comments else ""

    def _scalar(self, value):
        if not isinstance(value, str):
            return json.dumps(value)
        text = yaml.safe_dump([value], default_flow_style=True, default_style=self.quote or None, allow_unicode=True, width=999)
        return text.strip()[1:-1] if "\n" not in text.strip() else json.dumps(value)

    def _shared(self, value):
        """An alias or an anchor to put before it, and what is left to write."""
        if not self.anchors or not value or isinstance(value, int):
            return "", value, None
        for name, known in self._named:
            if known == value:
                return f"*{name}", None, None
        for name, known in self._named:
            if (
                isinstance(value, dict)
                and isinstance(known, dict)
                and known.keys() <= value.keys()
                and self.random.random() < 0.7
            ):
                return (
                    "",
                    {"<<": Unsafe(f"*{name}"), **{key: item for key, item in value.items() if known.get(key) != item}},
                    None,
                )
        if self.random.random() < (0.05 if isinstance(value, str) else 0.4):
            self._count += 1
            return f"&a{self._count}", value, (f"a{self._count}", value)
        return "", value, None

    def _flow(self, value, column, spread=False):
        if isinstance(value, Unsafe):
            return value
        mark, value, named = self._shared(value)
        if mark.startswith("*"):
            return mark
        if isinstance(value, (dict, list)):
            left, right = "{}" if isinstance(value, dict) else "[]"
            if isinstance(value, dict):
                parts = [f"{self._key(key)}: {self._flow(item, column)}" for key, item in value.items()]
            else:
                parts = [self._flow(item, column) for item in value]
            text = left + ", ".join(parts) + right
            if spread and parts:
                margin, commas = " " * (column + self.indent), [","] * (len(parts) - 1) + [self.random.choice(("", ","))]
                lines = [f"\n{margin}{part}{comma}{self._comment()}" for part, comma in zip(parts, commas)]
                text = left + "".join(lines) + f"\n{margin}{right}"
        else:
            text = self._scalar(value)
        self._named += [named] if named else []
        return f"{mark} {text}".lstrip()

    @staticmethod
    def _key(key):
        return key if key == "<<" or key.replace("_", "").isalpha() else json.dumps(key)

    def _block(self, value, column, top=False):
        lines, is_list = [], isinstance(value, list)
        for key, item in enumerate(value) if is_list else value.items():
            opening = " " * column + (self.dash if is_list else f"{self._key(key)}: ")
            if lines and self.apart and (top or (is_list and isinstance(item, dict))):
                lines.append("")
            if lines and (comment := self._comment()):
                lines.append(" " * column + comment.strip())
            if not (item and isinstance(item, (dict, list))) or (self.random.random() < self.flow and not (top and is_list)):
                lines += (opening + self._flow(item, column, self.random.random() < 0.3) + self._comment()).split("\n")
                continue
            mark, item, named = self._shared(item)
            if mark.startswith("*"):
                lines.append(opening + mark + self._comment())
                continue
            step = len(self.dash) if is_list else self.dash_indent if isinstance(item, list) else self.indent
            inner = self._block(item, column + step)
            if is_list and not mark:
                lines += [opening + inner[0].lstrip(), *inner[1:]]
            else:
                lines += [(opening + mark).rstrip() + self._comment(), *inner]
            self._named += [named] if named else []
        return lines
