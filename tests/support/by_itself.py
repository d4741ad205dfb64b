"""What the server does by itself, which a plan therefore need not show. Nothing else may go unshown."""

import re
from xml.etree import ElementTree

from ansible_collections.cloudportal.cpsm.plugins.plugin_utils.simulator import catalogue, model
from support.stored import LISTED, block_facts, facts_of


def comes_by_itself(change, run):
    """Entities that appear with another."""
    new = change.new
    if new.kind == "approval_provider" or str(new) == "service:Proxy":  # every customer has these from the start
        return run.is_new(new.customer)
    if new.kind == "user_service":  # a user's first instance brings the service that it is an instance of
        return any(other.new and other.new.names[0].startswith(f"{new.names[0]}/") for other in run.stepped)
    return False


def filled_in(entity, run):
    """The facts of a new entity that nobody asked for."""
    name = entity.names[0]
    domains = run.primary_domains(entity.customer)
    values, blocks = {"status": model.ON, "name": name}, {}
    if entity.kind == "customer":
        values.update(
            enabled=True,
            parent=model.PROVIDER,
            location=model.LOCATION,
            domains=domains,
            roles=catalogue.DEFAULT_ROLES,
            password_policy={
                "minimum_length": 7,
                "banner_display_days": 0,
                "change_at_next_logon": False,
                "allow_never_expires": False,
            },
        )
    elif entity.kind == "user":
        values.update(_of_a_user(entity, domains, run))
    elif entity.service:
        values.update(_of_a_service(entity, run))
        for tag, inner in entity.service.settings.items():
            blocks.update(block_facts(ElementTree.fromstring(f"<{tag}>{inner}</{tag}>".replace("{domain}", domains[-1]))))
    elif entity.kind in ("contact", "distribution_group"):
        alias = re.sub("[^a-z0-9]", "", name.lower()) or "list"
        email = entity.value(("email",))
        values.update(alias=alias, email=_one_of(entity, "email", alias, domains), email_addresses=[email])
        if entity.path.partition(",")[0] == f"cn={name} ({email})".lower():  # a namesake, which began under a longer name
            values["alias"] = re.sub("[^a-z0-9]", "", f"{name}{email}".lower())
    else:
        values.update(managers=1, members_to_approve=1, timeout_days=7, reminder_days=2)
    return {**blocks, **facts_of(values)}


def _one_of(entity, option, local_part, domains):
    """An address that is made up in the primary domain, which may change during the run."""
    address = entity.value((option,))
    return address if address in [f"{local_part}@{domain}" for domain in domains] else None


def _of_a_user(user, domains, run):
    short, upn = user.names[1], user.value(("upn",))
    given = [user.value((option,)) for option in ("first_name", "last_name")]
    full_names = [short, " ".join(filter(None, given)), *given]
    return {
        "upn": _one_of(user, "upn", user.names[0], domains),
        "primary_email": upn.lower(),
        "email_addresses": [upn],
        "full_name": user.value(("full_name",)) if user.value(("full_name",)) in full_names else None,
        "first_name": short,
        "last_name": "Default Lastname",
        "password": "generated",
        "password_expires": "2099-12-31",
        "password_never_expires": False,
        "change_password_at_next_logon": False,
        "enabled": True,
        "locked": False,
        "roles": ["Reporting Users", *(catalogue.ADMINISTRATOR_ROLES if run.is_first_user(user) else ())],
    }


def _of_a_service(entity, run):
    service = entity.service
    plans = [plan.name for plan in service.user_plans]
    if entity.owner:  # one of the customer's plans
        plans = [fact[1] for fact in entity.facts if fact[0] == "user_plans" and len(fact) == 2][:1]
    return {
        "billed": True,
        "version": catalogue.EXCHANGE_VERSIONS[0],
        "customer_plan": [plan.name for plan in service.customer_plans[:1]],
        "user_plans": plans,
        "mail_domains": dict.fromkeys(run.domains(entity.customer), "authoritative"),
    }


def follows_by_itself(change, fact, shown, run):
    """A fact that changes because of something that the plan does show."""
    option, new = fact[0], change.new
    if option == "roles" and new.kind == "user" and new.value(fact) == LISTED:  # a service grants its roles
        services = [other.new.service for other in run.stepped if other.new and other.new.owner is new]
        return any(fact[1] == role.lower() for service in services for role in service.user_roles)
    if option == "mail_domains":  # Exchange gains and loses domains with the customer
        return fact[1] in run.changed_domains(new.customer)
    if option in ("password_expires", "password_never_expires"):  # one date lies behind both, and a new password renews it
        return any((other,) in shown for other in ("password", "password_expires", "password_never_expires"))
    mirrors = {"user": catalogue.USER_MIRRORS, "customer": catalogue.CUSTOMER_MIRRORS}.get(new.kind, {})
    return any(("properties", name) in shown and new.value(("properties", name)) == new.value(fact) for name in mirrors)
