"""Tenant files as people type and save them."""

import json
import textwrap

import pytest
import yaml

from ansible_collections.cloudportal.cpsm.plugins.filter.tenant import tenant_yaml
from ansible_collections.cloudportal.cpsm.plugins.module_utils.mojibake import is_decoded_twice
from ansible_collections.cloudportal.cpsm.plugins.plugin_utils.tenant_file import nodes
from ansible_collections.cloudportal.cpsm.plugins.plugin_utils.tenant_file.document import Document
from ansible_collections.cloudportal.cpsm.plugins.plugin_utils.tenant_source import tenant_problems
from support.files import bare, encrypted, loader, source
from support.harness import ROOT

SECRET = "Zq7-hush"
TOP = "tenant_customer: {name: NORD}\ntenant_users:\n  - name: ana\n"  # three lines
ANA = {"tenant_customer": {"name": "NORD"}, "tenant_users": [{"name": "ana"}]}


@pytest.fixture(params=["libyaml", "python"])
def _either_parser(request, monkeypatch):
    if request.param == "python":
        monkeypatch.setattr(nodes, "_LOADER", yaml.SafeLoader)


def vaulted(text, indent):
    return "!vault |\n" + textwrap.indent(encrypted(text), " " * indent)


REFUSED = {
    "a second list": ("tenant_users:\n  - name: bo\n", "acme.yml:4: tenant_users is given twice, in line 2 and line 4"),
    "a lost dash": (f"    password: {SECRET}\n    name: bo\n", "in line 3 and line 5", "Is a - missing"),
    "twice in flow": ("  - {name: bo, 'name': cy}\n", "acme.yml:4: name is given twice"),
    "twice deep down": ("    properties:\n      a: '1'\n      a: '2'\n", "acme.yml:6: a is given twice"),
    "twice in an anchor": ("_own: &own\n  a: 1\n  a: 2\n", "acme.yml:6: a is given twice"),
    "a lost dash among names": ("tenant_protected_users:\n  - bo\n    cy\n", "acme.yml:6:", "no - or closing quote is missing"),
    "an item indented": ("tenant_protected_users:\n  - bo\n    - cy\n", "acme.yml:6:", "begins in line 5"),
    "an entry in a text": ("    full_name: >\n      Ana\n      - name: bo\n", "acme.yml:6:", "begins in line 4"),
    "an entry in quotes": ("    phone: '1\n  - name: bo\n    phone: 2'\n", "acme.yml:5:", "closing quote"),
    "a password in a name": (f"      password:{SECRET}\n", "acme.yml:4:", "space is missing after the colon"),
    "a password in a key": (f"    password {SECRET}: x\n", "acme.yml:4: password must be followed by a colon"),
    "a comma in flow": (f"  - {{name: bo, password: a,{SECRET}}}\n", "acme.yml:4: a comma cuts a value short"),
    "curly quotes": (f"    password: “{SECRET}”\n", "acme.yml:4:", "typographic (curly) quotes", "straight quotes around"),
    "one curly quote": (f'    password: "{SECRET}”\n', "at line 4", "curly"),
    "curly quotes in a list": ("tenant_protected_users: [‘bo’]\n", "acme.yml:4:", "curly"),
    "a conflict": ("<<<<<<< HEAD\n  - name: bo\n=======\n  - name: cy\n>>>>>>> new\n", "at line 4", "merge conflict"),
    "half a conflict": ("_a: [\n=======\n]\n", "at line 5", "merge conflict"),
    "a tab": (f"\tpassword: {SECRET}\n", "at line 4", "tab"),
    "no-break spaces": (f"\xa0\xa0\xa0\xa0password: {SECRET}\n", "acme.yml:4:", "no-break spaces"),
    "a no-break space after spaces": ("   \xa0phone: '1'\n", "4", "no-break spaces"),
    "a no-break space after a dash": ("  -\xa0name: bo\n", "4", "no-break spaces"),
    "a no-break space after a colon": ("  - name:\xa0bo\n", "4", "no-break spaces"),
    "two files joined": ("\ufefftenant_contacts: []\n", "4", "invisible character"),
    "an en dash": ("  – name: bo\n", "at line 4", "typographic dash"),
    "an em dash in a list of names": ("tenant_protected_users:\n  — bo\n", "acme.yml:5:", "typographic dash"),
    "no space after a dash": ("  -name: bo\n", "at line 4", "space is missing after the dash"),
    "no space after a colon": (f"    password:{SECRET}\n    phone: '1'\n", "at line 4", "space is missing after the colon"),
    "an unknown anchor": ("    services: *post\n", "at line 4", "no &post"),
    "a star in a password": (f"    password: *{SECRET}\n", "at line 4", "begins with *"),
    "a tag in a password": (f"    password: !{SECRET}\n", "acme.yml:4:", "begins with !"),
    "an at sign in a password": (f"    password: @{SECRET}\n", "at line 4", "straight quotes"),
    "a colon in a password": (f"    password: {SECRET}: x\n", "at line 4", "holds a colon"),
    "a brace in a password": (f"    password: '{SECRET}{{{{ x'\n", "acme.yml:4:", "!unsafe"),
    "a backslash": (f'    password: "{SECRET}\\q"\n', "at line 4", "backslash"),
    "an apostrophe": ("    last_name: 'O'Neil'\n", "at line 4", "closing quote"),
    "a bare template": ("    phone: {{ number }}\n", "acme.yml:4:", "must be in quotes"),
    "an undefined variable": ("    phone: '{{ number }}'\n", "acme.yml:4:", "'number' is undefined"),
    "a date that is none": ("    account_expires: 2031-02-30\n", "acme.yml:4:", "date"),
    "an indent": (f"     password: {SECRET}\n", "at line 4", "indent"),
    "a bare name": ("  - bo\n", "acme.yml:4: an entry needs a mapping"),
    "a password in an address": (f"    location: |\n      Oslo\n      password: {SECRET}\n", "acme.yml:6:", "Check the indent"),
    "an invisible character in a name": ("  - name: bo\u200b\n", "acme.yml:4:", "zero width space"),
    "a no-break space before a comment": ("  - name: bo\xa0# new\n", "acme.yml:4:", "no-break spaces"),
    "a no-break space in flow": ("  - {name: bo,\xa0phone: x}\n", "acme.yml:4:", "no-break spaces"),
    "guillemets": (f"    password: «{SECRET}»\n", "acme.yml:4:", "typographic"),
    "a property in two cases": ("    properties: {Title: a, title: b}\n", "acme.yml:4: title is given twice"),
    "a password with no colon": (f"      password {SECRET}\n", "acme.yml:4:", "begins in line 3"),
    "a variable in a password": ("    password: 'a{{Zq7}}'\n", "acme.yml:4:", "!unsafe"),
    "a Markdown fence": ("```\n", "at line 4", "Markdown"),
    "a key indented": ("_own:\n  a: 1\n  tenant_contacts: []\n", "acme.yml:6: tenant_contacts is indented"),
    "a second document": ("---\ntenant_users: []\n", "at line 4", "second document"),
    "a control character": (f"    password: {SECRET}\x1a\n", "at line 4", "U+001A"),
    "cut in a quote": (f"    password: '{SECRET}", "at line 4", "cut off"),
    "cut in a bracket": ("  - {name: bo", "at line 4", "cut off"),
    "cut in a key": ("    passw", "at line 4", "cut off"),
    "cut in Vault's text": (f"    password: {vaulted(SECRET, 6)[:-30]}", "acme.yml:4:", "encrypted text is whole"),
    "an anchor in itself": ("    settings: &loop {a: *loop}\n", "inside itself"),
}


@pytest.mark.usefixtures("_either_parser")
@pytest.mark.parametrize("slip", REFUSED)
def test_a_slip_is_refused_with_its_line_and_cause(files, slip):
    ending, *words = REFUSED[slip]
    for line_end in ("\n", "\r\n"):
        message = files.refusal(f"{TOP}{ending}".replace("\n", line_end))
        assert not [word for word in ("acme.yml", *words) if word not in message], message
        assert "Zq7" not in message


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (TOP.encode() + "  - name: bo\r\n".encode("utf-16-le"), "Line 4 of the tenant file acme.yml changes the encoding"),
        (TOP.encode() + "  - name: bo\r\n".encode("utf-16"), "Line 4 of the tenant file acme.yml changes the encoding"),
        (TOP.encode("utf-16") + b"  - name: bo\r\n", "Line 4 of the tenant file acme.yml changes the encoding from UTF-16"),
        (TOP.encode() + bytes(40), "Line 4 of the tenant file acme.yml is cut off"),
        (TOP.encode("utf-16")[:-3], "Line 3 of the tenant file acme.yml ends within a character"),
        (f"{TOP}    last_name: Sørli\n".encode("cp1252"), "Line 4 of the tenant file acme.yml is not UTF-8"),
        (b"# nothing\n", "is empty"),
        (b'{"tenant_customer": {"name": "NORD"},\n\t"tenant_users": [{"name": "a",\n"name": "b"}]}', "in line 2 and line 3"),
        (b'{"tenant_customer": {"name": "NORD"}\n "tenant_users": []}', "at line 2: a comma"),
        (encrypted(TOP)[:-20].encode(), "Vault cannot decrypt"),
        (encrypted(f"{TOP}    name: bo\n").encode(), "acme.yml:4: name is given twice"),
    ],
)
def test_a_damaged_file_is_refused(files, content, words):
    assert words in files.refusal(content)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32"])
def test_every_unicode_encoding_is_read_and_can_be_written_again(files, encoding):
    content = f"{TOP}    last_name: Sørli 李\n".replace("\n", "\r\n").encode(encoding)
    assert bare(files.describe(content))["tenant_users"] == [{"name": "ana", "last_name": "Sørli 李"}]
    document = Document.read("acme.yml", loader())
    assert document.encode(document.text) == content


@pytest.mark.usefixtures("_either_parser")
@pytest.mark.parametrize(
    ("line", "warning"),
    [
        ("department: #2 Line", "acme.yml:5: # begins a comment, so department has no value"),
        ("last_name: NULL", "acme.yml:5: YAML reads NULL as no value"),
        ("department: Line #2", "acme.yml:5: # begins a comment, so department ends before it"),
        (f"password: &{SECRET}", "acme.yml:5: & begins an anchor"),
        ("location: |\n      Oslo\n      phone: 1", "acme.yml:7: YAML reads it as part of the text"),
        ("last_name: S?rli", "acme.yml:5: last_name has a ? inside a word"),
        ('upn: "ana\u200e@nord.example"', "acme.yml:5: it has an invisible character"),
        ("last_name: null", None),
        ("last_name: ~", None),
        ("last_name:  # ask her", None),
        ("last_name: Berg # since May", None),
        ("last_name: 'Null'", None),
    ],
)
def test_a_value_that_vanishes_gets_a_warning(line, warning):
    warnings = Document.parse(f"# Sørli 李 😀\n{TOP}    {line}\n", "acme.yml").warnings
    assert [found[: len(warning or "")] for found in warnings] == ([warning] if warning else [])
    assert "Zq7" not in str(warnings)


def test_what_is_meant_is_read(files):
    tenant = files.describe(
        f"""
_base: &base {{department: Ops, phone: '1', location: Oslo}}
_more: &more {{department: Legal, first_name: Al}}
_domain: "{{{{ stem }}}}.example"
_raw: !unsafe "{{{{ 6 * 7 }}}}"
_hidden: {vaulted("{{ kept }}", 2)}
_broken: !vault unused
tenant_customer: {{name: NORD, primary_domain: "{{{{ _domain }}}}"}}
tenant_users:
  - <<: [*base, *more]
    name: ana
    phone: '2'
    location: null
    upn: "ana@{{{{ tenant_customer.primary_domain }}}}"
    password: {vaulted(SECRET, 6)}
    account_expires: 2031-02-03
    last_name: "{{{{ omit }}}}"
  - name: bo
    password: '“{SECRET}”'
    first_name: !unsafe '0123'
    last_name: "{{{{ _raw }}}}"
    location: "{{{{ _hidden }}}}"
    properties: !unsafe {{a: "{{{{ b }}}}"}}
    full_name: Bo
      Berg
  - "{{{{ extra }}}}"
""",
        stem="nord",
        extra={"name": "cy"},
    )
    ana = {"name": "ana", "department": "Ops", "first_name": "Al", "phone": "2", "upn": "ana@nord.example"}
    bo = {"name": "bo", "password": f"“{SECRET}”", "first_name": "0123", "last_name": "{{ 6 * 7 }}", "full_name": "Bo Berg"}
    assert bare(tenant["tenant_users"]) == [
        {**ana, "password": SECRET, "account_expires": "2031-02-03"},
        {**bo, "location": "{{ kept }}", "properties": {"a": "{{ b }}"}},
        {"name": "cy"},
    ]


def test_json_and_a_file_that_is_vaulted_whole(files):
    user = {"name": "ana", "last_name": "😀 /", "password": {"__ansible_vault": encrypted(SECRET)}, "enabled": True}
    text = json.dumps({**ANA, "tenant_users": [{**user, "phone": {"__ansible_unsafe": "{{ x }}"}, "upn": None}]}, indent="\t")
    (read,) = files.describe(text, "acme.json")["tenant_users"]
    assert read == {**user, "password": SECRET, "phone": "{{ x }}", "_origin": "acme.json:6"}
    assert bare(files.describe(encrypted(TOP))) == ANA


def test_long_text_that_a_program_has_folded_is_read(files):
    text = "word - word " * 20 + "end"
    tenant = {**ANA, "tenant_customer": {"name": "NORD", "address": text}, "tenant_left_out": [text, f"a: {text}\nphone\n"]}
    assert bare(files.describe(yaml.safe_dump(tenant))) == tenant


@pytest.mark.parametrize("path", sorted((ROOT / "tests/data").glob("export-*.yml")), ids=lambda path: path.name)
def test_stored_exports_read_as_ansible_reads_them(path):
    assert Document.read(str(path), loader()).warnings == []
    expected = json.loads(json.dumps(loader().load_from_file(str(path))))
    assert bare(source().describe(None, str(path))) == expected


def test_an_export_of_curly_quotes_is_read_as_it_is(files):
    tenant = {**ANA, "tenant_distribution_groups": [{"name": "“Board”", "members": ["‘Chair’"]}]}
    assert bare(files.describe(tenant_yaml(tenant))) == tenant


def test_text_stands_in_for_the_file_and_each_host_has_its_variables(files):
    path = files.write("acme.yml", TOP)
    documents = {path: Document.parse(f"{TOP}    phone: '{{{{ number }}}}'\n", path)}
    for number in ("a1", "b2"):
        assert source({"number": number}, documents).describe(None, path)["tenant_users"][0]["phone"] == number


@pytest.mark.parametrize(
    ("ending", "words"),
    [
        ("  - name: bo\n    fone: '1'\n", "acme.yml:4: tenant_users[1: bo].fone is not an option. Did you mean 'phone'?"),
        (
            "  - name: bo\n    services:\n      - name: HE\n        plan: x\n",
            "acme.yml:6: tenant_users[1: bo].services[0: HE].plan",
        ),
        ("  - name: bo\n    phone: 1\n", "acme.yml:4: tenant_users[1: bo].phone needs text"),
        ("  - name: bo\n    state: gone\n", "acme.yml:4: value of state must be one of"),
        ("  - phone: '1'\n", "acme.yml:4: tenant_users[1] needs name or upn"),
        ("  - name: bo\n    account_expires: soon\n", "acme.yml:4: tenant_users[1: bo]: account_expires"),
        ("  - name: ANA\n", "acme.yml:4: tenant_users[1: ANA] is listed twice"),
    ],
)
def test_an_error_about_an_entry_gives_its_line(files, ending, words):
    (problem,) = tenant_problems(files.describe(TOP + ending))
    assert words in problem


@pytest.mark.parametrize("code_page", ["cp1252", "latin-1", "cp1250", "cp1251", "cp437", "cp850", "mac-roman"])
def test_text_that_was_decoded_twice_is_told_from_names(code_page):
    names = ["Müller", "José", "Sørli", "Kraków", "O’Neil", "Großmann", "Çelik", "Nguyễn", "Šimek", "Ольга", "王芳", "Γιώργος"]
    for name in names:
        assert not is_decoded_twice(name)
        assert is_decoded_twice(name.encode().decode(code_page, "replace")), name
    for name in ("SÃO JOÃO", "CAFÉ’S", "ÚŽICE", "Växjö", "l’été", "d’Île", "Віктор Ді", "«Ромашка»", "ŁÓDŹ", "Þórður", "„Süß“"):
        assert not is_decoded_twice(name), name
