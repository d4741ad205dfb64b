"""A tenant as a description that writes nothing on its own server, and rebuilds it on an empty one."""

from __future__ import annotations

from collections.abc import Iterator

from ...api.documents import fold, text
from ...api.errors import ApiError, NotShownError, ReplyError, listing
from ...api.provisioning import BUSY, NOT_PROVISIONED, PROVISIONED, status_of
from ...engine.fields import Values
from ...engine.plan import DEPROVISIONED
from ...resources import mail_domains
from ...resources.service_plans import EXCHANGE, FILE_SHARING, USER_PLAN_TAGS, plan_nodes
from ...resources.user_fields import PROPERTY_OPTIONS
from ..snapshot import Snapshot, is_provisioned
from .addresses import fit_addresses, fit_names
from .contents import Contents, Item, name_of
from .draft import Draft
from .grants import fit_grants
from .references import References
from .refusals import refusal_of

_ADMINISTRATOR = "customer administrator"
# Left unnamed, these would not stay blank in a rebuild: CPSM fills them in.
_BLANKS: dict[str, Values] = {
    "customer": {"roles": {"set": []}},
    "user": {"full_name": "", "first_name": "", "last_name": "", "roles": {"set": []}},
}


def export_tenant(snapshot: Snapshot) -> Values:
    """The description in `tenant`, the names of the secrets that it lacks, and what the server did not show."""
    contents, session = Contents(snapshot), snapshot.scope.session
    _require_all_but_the_unshown(contents)
    draft = Draft(contents)
    for item in contents:
        _name_blanks(item)
        _drop_invalid(draft, item)
    for service in contents.services:
        if fold(service.name) == fold(EXCHANGE):
            mail_domains.as_option(service.options)
    fit_names(draft)
    fit_addresses(draft)
    fit_grants(draft)
    References(draft, snapshot.book).fit()

    for warning in (*_unsettled(draft), *_unused_places(contents), *draft.warnings()):
        session.warn(warning)
    secrets = [f"{item.kind}:{item.name}/{name}" for item in contents for name in item.secrets]
    return {"tenant": _document(draft), "secrets_left_out": secrets, "unknown": contents.unknown.keys}


def _require_all_but_the_unshown(contents: Contents) -> None:
    """An export is also the last copy before a removal, so it has no gap that running it again might fill."""
    for (kind, _name), cause in contents.unknown.causes.items():
        lacks_right = isinstance(cause, ApiError) and cause.name == "NotAuthorized"
        if not (
            isinstance(cause, NotShownError) or (kind.startswith("approval") and (lacks_right or isinstance(cause, ReplyError)))
        ):
            raise cause


def _name_blanks(item: Item) -> None:
    item.options.update({option: blank for option, blank in _BLANKS.get(item.kind, {}).items() if item.shown[option] in ("", [])})
    if item.kind == "service" and fold(item.name) != fold(FILE_SHARING) and plan_nodes(item.node, USER_PLAN_TAGS):
        item.options.setdefault("user_plans", [])


def _drop_invalid(draft: Draft, item: Item) -> None:
    """The panel takes values that no option does."""
    for option, value in list(item.options.items()):
        field = item.table[option]
        if (problem := refusal_of(item.table, option, value)) is None:
            continue
        if option == "email_addresses":
            draft.drop_items(item, option, {part: why for part in value if (why := refusal_of(item.table, option, [part]))})
        elif field.required and item.kind != "customer":
            draft.drop(item, problem)
        else:
            draft.drop_option(item, (option,), problem + " Add it before a rebuild." * field.required)


def _unsettled(draft: Draft) -> Iterator[str]:
    contents = draft.contents
    code = contents.scope.code
    if not is_provisioned(contents.customer.node):
        yield f"{code} is deprovisioned, and is exported as that. A rebuild creates it only once state is taken out of the file."
    labels = {item: f"{item.kind.replace('_', ' ')} {item.name}" for item in draft.kept(contents)}
    if held := [label for item, label in labels.items() if item.held]:
        yield f"The export of {code} lacks the changes that await approval for {listing(held)}. Export again after that."
    at_rest = (None, "", PROVISIONED, NOT_PROVISIONED, *BUSY)
    statuses = {item: status_of(item.node) for item in labels if not item.held and item.node.find("status") is not None}
    if stuck := [f"{labels[item]} ({status})" for item, status in statuses.items() if status not in at_rest]:
        yield f"Provisioning has not succeeded for {listing(stuck)}. Applying the export of {code} provisions that again."


def _unused_places(contents: Contents) -> Iterator[str]:
    """A customer lists its users' offices and departments, and nothing but a user brings one about."""
    for option in ("location", "department"):
        used = {"unassigned", *(fold(user.shown[option] or "") for user in contents.users)}
        names = (text(node, ".") for node in contents.customer.node.iterfind(f"{option}s/name"))
        if unused := [name for name in names if name and fold(name) not in used]:
            yield f"The export of {contents.scope.code} leaves out the {option} {listing(unused)}: no user is in it."


def _in_order(options: Values) -> Values:
    """Properties and plans by name, so that two exports differ only where the tenant does."""
    ordered = dict(options)
    for option, value in options.items():
        if option in PROPERTY_OPTIONS:
            ordered[option] = {name: value[name] for name in sorted(value, key=fold)}
        elif option == "customer_plan" and isinstance(value, dict):
            ordered[option] = _in_order(value)
        elif option in ("user_plans", "add") and isinstance(value, list):
            plans = (_in_order(plan) if isinstance(plan, dict) else plan for plan in value)
            ordered[option] = sorted(plans, key=lambda plan: fold(name_of(plan)))
        elif option == "user_plans":
            ordered[option] = _in_order(value)
    return ordered


def _document(draft: Draft) -> Values:
    contents, rebuilt = draft.contents, set(draft.users)

    def entry(item: Item, parts: str = "") -> Values:
        inner = list(map(entry, draft.kept(item.parts)))
        options = _in_order({field.option: item.options[field.option] for field in item.table if field.option in item.options})
        return {**item.selector, **options, **({parts: inner} if inner else {})}

    def user(item: Item) -> Values:
        if item not in rebuilt:
            return {**entry(item), "state": DEPROVISIONED}
        if is_provisioned(item.node):
            return entry(item, "services")
        # Its creation awaits approval. Anything more would undo the request's values once that is given.
        return {option: value for option, value in entry(item).items() if option in ("name", "upn")}

    def rank(item: Item) -> bool:
        """Whoever is first becomes the administrator of a rebuilt tenant."""
        return item not in rebuilt or _ADMINISTRATOR not in map(fold, item.shown["roles"] or ())

    state = {} if is_provisioned(contents.customer.node) else {"state": DEPROVISIONED}
    secret_names = sorted(contents.scope.session.secrets.property_names.values())
    providers = (entry(item, "groups") for item in contents.providers)
    return {
        "tenant_revive": False,
        **({"tenant_secret_properties": secret_names} if secret_names else {}),
        "tenant_customer": {**entry(contents.customer), **state},
        "tenant_services": list(map(entry, draft.kept(contents.services))),
        "tenant_users": list(map(user, sorted(draft.kept(contents.users), key=rank))),
        "tenant_contacts": list(map(entry, draft.kept(contents.contacts))),
        "tenant_distribution_groups": list(map(entry, draft.kept(contents.groups))),
        "tenant_approval_providers": [provider for provider in providers if len(provider) > 1],
        **({"tenant_left_out": list(draft.left_out)} if draft.left_out else {}),
    }
