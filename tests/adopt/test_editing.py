"""The editor changes what it is asked to, in the manner of the text, and nothing else."""

import copy
import difflib
import random
import re

import pytest

from ansible_collections.cloudportal.cpsm.plugins.plugin_utils.editing.editor import Editor, NotEditableError
from support.harness import SOAK
from support.styles import Style, Unsafe, read

WORDS = ["Ops", "Legal", "Ex Basic", "kim@acme.example", "Zoë 😀", "No", "01234", "#1", "a: b", "[x], y", "it's", "", "1e3", "~"]
FROM_THE_SERVER = [
    *WORDS,
    "{{ 6*7 }}",
    "{% x",
    "two\nlines",
    ' "q" \\ ',
    "\x85\u2028\t",
    "2027-01-31",
    "<<",
    "*a",
    "- x",
    7,
    True,
]
KEYS = ["name", "department", "services", "members", "phone", "@type"]


def some_value(pick, words, depth):
    kind = pick.random()
    if depth == 0 or kind < 0.4:
        return pick.choice(words)
    if kind < 0.7:
        return [some_value(pick, words, depth - 1) for _item in range(pick.randrange(4))]
    return {key: some_value(pick, words, depth - 1) for key in pick.sample(KEYS, pick.randrange(4))}


def edit_at_random(pick, editor, data, path=()):
    """Returns what the data should then be."""
    if path and pick.random() < 0.08:
        value = some_value(pick, FROM_THE_SERVER, 2)
        editor.set(path, value)
        return value
    if not isinstance(data, (dict, list)):
        return data
    result = {}
    for step, item in data.items() if isinstance(data, dict) else enumerate(data):
        if path and pick.random() < 0.1:
            editor.remove((*path, step))
        else:
            result[step] = edit_at_random(pick, editor, item, (*path, step))
    new = [some_value(pick, FROM_THE_SERVER, 2) for _item in range(pick.choice((0, 0, 0, 0, 1, 2)))]
    for key, value in zip(("city", "#text"), new):
        result[key] = value
        editor.set((*path, key), value) if isinstance(data, dict) else editor.append(path, value)
    return result if isinstance(data, dict) else list(result.values())


def without_nulls(data):
    if isinstance(data, dict):
        return {key: without_nulls(value) for key, value in data.items() if value is not None}
    if isinstance(data, str) and re.search(r"\{[{%]", data):
        assert isinstance(data, Unsafe)
    return [without_nulls(item) for item in data] if isinstance(data, list) else data


def random_file(seed, **habits):
    pick = random.Random(seed)
    shared = [some_value(pick, WORDS, 2) for _item in range(3)]
    data = {f"k{'abc'[number]}": [some_value(pick, WORDS + shared, 3) for _item in range(3)] for number in range(3)}
    content = Style(pick, **habits).write(data).encode()
    assert read(content) == data
    return pick, copy.deepcopy(data), content


def test_random_edits_of_random_files_give_just_what_was_asked():
    for seed in range(10_000 if SOAK else 120):
        pick, data, content = random_file(seed)
        editor = Editor(content.decode())
        wanted = edit_at_random(pick, editor, data)
        result = editor.edited().text.encode()
        assert without_nulls(read(result)) == wanted, seed
        assert result.count(b"\r") == (result.count(b"\n") if b"\r" in content else 0), seed
        assert result.endswith(b"\n") == content.endswith(b"\n"), seed


def test_an_edit_under_one_key_leaves_the_lines_of_the_others():
    for seed in range(3_000 if SOAK else 40):
        pick, data, content = random_file(seed, anchors=False)
        editor = Editor(content.decode())
        edit_at_random(pick, editor, data["kb"], ("kb",))
        result = editor.edited().text.encode()
        assert result.startswith(content[: content.index(b"kb")]), seed
        assert result.endswith(content[content.index(b"kc") :]), seed


def changed_lines(text, edit):
    editor = Editor(text)
    edit(editor)
    diff = difflib.ndiff(text.splitlines(), editor.edited().text.splitlines())
    return [line[0] + line[2:] for line in diff if line[0] in "+-"]


USERS = """\
users:
  # The boss
  - name: ann
    department: 'Ops'   # since May
    services: &mail [{name: HE, plan: Basic}]

  - name: kim
    password: !vault |
      $ANSIBLE_VAULT;1.1;AES256
      3132
    phone: "{{ _desk }}"
    services: *mail

  - name: lee
    services: *mail
contacts: []  # none yet
members: [ann, kim, lee]
"""
MAIL = [{"name": "HE", "plan": "Basic"}]


@pytest.mark.parametrize(
    ("edit", "lines"),
    [
        (
            lambda file: file.set(("users", 0, "department"), "Legal"),
            ["-    department: 'Ops'   # since May", "+    department: 'Legal'   # since May"],
        ),
        (lambda file: file.set(("users", 2, "department"), "No"), ["+    department: 'No'"]),
        (lambda file: file.set(("users", 2, "city"), "{{ 6*7 }}"), ['+    city: !unsafe "{{ 6*7 }}"']),
        (
            lambda file: file.append(("users",), {"name": "sam", "services": MAIL}),
            ["+", "+  - name: sam", "+    services: *mail"],
        ),
        (
            lambda file: file.set(("users", 2, "services", 0, "plan"), "Full"),
            ["-    services: *mail", "+    services: [{name: HE, plan: Full}]"],
        ),
        (
            lambda file: file.set(("users", 0, "services", 0, "plan"), "Full"),
            [
                "-    services: &mail [{name: HE, plan: Basic}]",
                "+    services: [{name: HE, plan: Full}]",
                "-    services: *mail",
                "+    services: &mail [{name: HE, plan: Basic}]",
            ],
        ),
        (lambda file: file.remove(("members", 1)), ["-members: [ann, kim, lee]", "+members: [ann, lee]"]),
        (
            lambda file: file.append(("contacts",), {"name": "Pat", "zip": "01234"}),
            ["-contacts: []  # none yet", "+contacts:  # none yet", "+  - name: Pat", '+    zip: "01234"'],
        ),
    ],
)
def test_the_edit_is_the_one_that_a_person_would_make(edit, lines):
    assert changed_lines(USERS, edit) == lines


def test_an_entry_goes_with_its_vaulted_value_but_no_such_value_is_replaced():
    editor = Editor(USERS)
    for path, words in ((("password",), "line 8 is vaulted"), (("phone",), "line 11 is a template"), ((), "vaulted")):
        with pytest.raises(NotEditableError, match=words):
            editor.set(("users", 1, *path), "x")
    assert editor.edited().text == USERS
    editor.remove(("users", 1))
    assert editor.edited().text == USERS[: USERS.index("  - name: kim")] + USERS[USERS.index("  - name: lee") :]


def test_a_merged_value_is_overridden_in_the_one_entry():
    text = "_staff: &staff {department: Ops, city: Oslo}\nusers:\n- <<: *staff\n  name: ann\n- <<: *staff\n  name: kim\n"
    assert changed_lines(text, lambda file: file.set(("users", 0, "department"), "Legal")) == ["+  department: Legal"]
    new = {"name": "sam", "department": "Ops", "city": "Oslo"}
    assert changed_lines(text, lambda file: file.append(("users",), new)) == ["+- <<: *staff", "+  name: sam"]


def test_json_stays_json():
    editor = Editor('{\n\t"users": [\n\t\t{"name": "\\ud83d\\ude00"}\n\t]\n}')
    editor.append(("users",), {"name": "Zoë", "city": "{{ 6*7 }}"})
    entry = '{"name": "Zo\\u00eb", "city": {"__ansible_unsafe": "{{ 6*7 }}"}}'
    assert editor.edited().text == '{\n\t"users": [\n\t\t{"name": "\\ud83d\\ude00"},\n\t\t' + entry + "\n\t]\n}"


@pytest.mark.parametrize(
    ("before", "after"),
    [
        ("a:\n- note: |\n    one\n\n# end\n", "a:\n- note: |\n    one\n- x\n\n# end\n"),
        ("a:\n  - long\n    words  # c\n", "a:\n  - long\n    words  # c\n  - x\n"),
        ("a: [p, q,\n    r]  # c\n", "a: [p, q,\n    r,\n    x]  # c\n"),
        ("a: [ p, q ]\n", "a: [ p, q, x ]\n"),
        ("a:\nb: 1\n", "a: [x]\nb: 1\n"),
        ("a: ~  # none\n...\n", "a: [x]  # none\n...\n"),
        ("  a: !!seq\n  - p\n", "  a: !!seq\n  - p\n  - x\n"),
        ("{b: 1}", "{b: 1, a: [x]}"),
    ],
)
def test_rarer_layouts(before, after):
    editor = Editor(before)
    editor.append(("a",), "x")
    assert editor.edited().text == after
