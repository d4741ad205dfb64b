"""For any sequence of wanted states: it converges, a rerun writes nothing, check mode predicts, and the rest stays."""

import unicodedata

from hypothesis import given, settings
from hypothesis import strategies as st

from support.harness import ACME

LEGAL = st.text(
    st.characters(exclude_categories=("Cs", "Cc"), exclude_characters="\ufffe\uffff", include_characters="\t\n\r"), max_size=12
)
TEXT = LEGAL.map(lambda text: unicodedata.normalize("NFC", text))


def edits(items):
    some = st.lists(st.sampled_from(items), unique=True, max_size=3)
    return st.one_of(some.map(lambda chosen: {"set": chosen}), some.map(lambda chosen: {"add": chosen[:1], "remove": chosen[1:]}))


def task(module, selector, states, **options):
    return st.tuples(
        st.just(module), st.just(selector), st.fixed_dictionaries({"state": st.sampled_from(states)}, optional=options)
    )


MOSTLY_PRESENT = ["present"] * 4 + ["absent"]
TASKS = st.one_of(
    task(
        "customer",
        {"name": "ACME"},
        ["present"],
        phone=TEXT,
        address=TEXT,
        enabled=st.booleans(),
        domains=edits(["a.example", "b.example"]),
    ),
    task(
        "user",
        {"customer": "ACME", "name": "sam"},
        [*MOSTLY_PRESENT, "deprovisioned"],
        first_name=TEXT,
        phone=TEXT,
        enabled=st.booleans(),
        account_expires=st.one_of(st.just("never"), st.dates().map(str)),
        roles=edits(["Help Desk", "DNS User", "Reporting Users"]),
        email_addresses=edits(["s@acme.example", "t@acme.example"]),
    ),
    task(
        "service",
        {"customer": "ACME", "name": "HostedAppsandDesktops"},
        MOSTLY_PRESENT,
        user_plans=edits(["DESKTOPS", "OFFICEAPPS", "DEVTOOLS"]),
        offerings=edits(["Ledger01", "Draw01"]),
        user_limit=st.one_of(st.just("unlimited"), st.integers(0, 99)),
        billed=st.booleans(),
    ),
    task(
        "distribution_group",
        {"customer": "ACME", "name": "Sales"},
        MOSTLY_PRESENT,
        hidden=st.booleans(),
        **dict.fromkeys(("members", "owners"), edits(["kim@acme.example", "admin@acme.example"])),
    ),
    task(
        "contact",
        {"customer": "ACME", "name": "Auditor", "email": "a@ledger.example"},
        MOSTLY_PRESENT,
        city=TEXT,
        hidden=st.booleans(),
    ),
)
ALWAYS_LISTED = {"acme.example", "sam_acme@acme.example"}


def holds(wanted, found):
    if not isinstance(wanted, dict):
        return wanted == found
    names = {item["name"] if isinstance(item, dict) else item for item in found} - ALWAYS_LISTED
    if "set" in wanted:
        return names == set(wanted["set"])
    return names >= set(wanted["add"]) and not names & set(wanted["remove"])


@settings(max_examples=50)
@given(st.lists(TASKS, min_size=2, max_size=7))
def test_any_sequence_of_wanted_states(cpsm, tasks):
    cpsm.reset()
    cpsm.onboard()
    last = {}
    for module, selector, options in tasks:
        predicted, result = (cpsm.call(module, check=check, **selector, **options) for check in (True, False))
        assert not result.get("failed"), result["msg"]
        assert (predicted["changed"], predicted["diff"]) == (result["changed"], result["diff"])
        start = len(cpsm.log)
        assert not cpsm.call(module, **selector, **options)["changed"]
        assert not cpsm.writes(start)

        state = options.pop("state")
        entity, before = result[module], last.get(module)
        exists = bool(entity) and entity.get("status") != "NotProvisioned"
        if state != "present":
            assert not exists
        elif exists:
            assert all(holds(value, entity[option]) for option, value in options.items()), entity
            if before:
                assert {key for key in entity if entity[key] != before[key]} <= set(options)
        else:
            assert options["enabled"] is False  # the one case in which `present` does not revive
        last[module] = entity if exists else None


@settings(max_examples=60)
@given(TEXT.filter(str.strip))
def test_any_legal_text_survives(cpsm, text):
    cpsm.reset()
    task = {**ACME, "full_name": text, "properties": {"City": text}}
    customer = cpsm.run("customer", **task)["customer"]
    assert customer["full_name"] == customer["properties"]["City"] == cpsm.acme.fields["fullname"] == text
    cpsm.same("customer", **{**task, "name": None})
