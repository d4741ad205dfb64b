"""Where the real server's behaviour is not known, the simulator has a switch."""

from __future__ import annotations

import dataclasses


@dataclasses.dataclass
class Switches:
    # `plain` and `awkward` set these opposite ways. A client must cope with both.
    like_matching: bool = False  # FIND matches by prefix, with % and _ as wildcards
    error_statuses: bool = False  # errors come under 400, 401 or 500, not 200
    byte_order_mark: bool = False  # and no charset in the header
    odd_spellings: bool = False  # Notprovisioned, groupype, owners/owners, selected
    user_request_ids: bool = True  # a SET of users names its request
    chained_gets: bool = True  # a GET of several users returns them all
    page_cap: int = 1000
    repeats_last_page: bool = False
    parent_filter: bool = True
    omitted_plans_enabled: bool = True
    user_plans_replace: bool = True  # or else a user's plans are merged, where several can be held
    deprovisioning_ends_provisioned: bool = True
    any_set_provisions: bool = False  # a SET inside a deprovisioned entity revives it
    enabling_leaves_pending: bool = False
    held_status_pending: bool = False
    removed_recipients_stay: bool = False
    provisioning_requests: int = 0  # later requests that must come in before provisioning ends
    only_guide_owners: bool = False  # owners/owners; any other inner tag is ignored, which empties the list
    recipients_match_by_name: bool = False  # a SET finds a group or contact by its name before its address
    session_cookies: bool = False  # and one session's requests are served in turn

    # What no source shows. The dialect `literal` has all of these off.
    parent_filter_taken: bool = True  # or else a FIND with <parent> is refused
    several_users_taken: bool = True  # or else a GET of several users is refused
    several_plans_asked: bool = True  # or else only the first plan that a GET names shows its properties
    users_searched_everywhere: bool = True  # or else a FIND that names no customer ignores <user>
    all_users_services: bool = True  # or else a FIND of services for users who are not named is refused
    unheld_services_shown: bool = True  # or else a GET of a service that the user lacks is refused
    instances_asked_anywhere: bool = True  # or else <instances> is refused where a service cannot have any
    unprovisioned_instances: bool = True  # or else an unprovisioned service shows no <instances>
    users_instances_by_get: bool = True  # or else only FIND lists them, in rows, and a GET must name one
    queries_inside_instances: bool = True  # or else an instance shows only the properties asked of its service
    page_size_alone: bool = True  # or else <pagesize> and <pageindex> are refused without each other
    held_plans_switched: bool = True  # or else <enabled> in a user's plan is ignored
    relay_types_known: bool = True  # or else a domain's type can only be the recorded one
    resells_everything: bool = True  # or else a customer has only what its parent's Reseller lists
    group_type_respelt: bool = True  # or else it is groupype, as in the guide's template
    every_user_service_has_plans: bool = True  # or else BlackBerry 5 has none

    # What the sources show or suggest.
    server_owned_properties: bool = True  # such as MailBoxGuid, with nothing to mark them
    exchange_needs_plans: bool = True  # a version, a package and a user plan; a mailbox needs its plan
    reseller_per_location: bool = True  # told apart by full name; a bare Reseller is the first

    # Servers that a client must cope with, though it may have to warn or wait.
    new_domains_relay: bool = False  # and their type changes only when both blocks of domains are sent
    creation_needs_properties: bool = False  # File Sharing suggests a server, which counts only if it is sent
    property_rules: bool = False  # a customer's properties show mandatory and validation rules
    property_rules_enforced: bool = False
    read_lag: int = 0  # requests during which reads miss a new customer, user, group or contact
    secret_mask: str | None = None  # shown in place of a secret property's value
    filters_compose: bool = False  # or else a filter with an accent misses a name that is stored decomposed
    largest_request: int = 0  # in bytes; a larger one gets HTTP 413
    most_users_in_time: int = 0  # a request with more users gets HTTP 504
    throttled_every: int = 0  # every so many requests, HTTP 429 until retry_after has passed
    retry_after: int = 1

    # Slowness.
    provisioning_seconds: float = 0.0
    latency: float = 0.0

    # Faults. Under these a client must fail clearly.
    ignored_tags: tuple[str, ...] = ()  # dropped from every SET and DELETE
    hidden_tags: tuple[str, ...] = ()  # dropped from every reply
    lists_merge: bool = False  # domains, roles and addresses are added to, not replaced
    first_page: int = 1
    failing: tuple[str, ...] = ()  # provisioning whose description holds one of these fails
    hanging: tuple[str, ...] = ()  # or never ends
    errors_echo_request: bool = False
    api_access: bool = True
    denied_tags: tuple[str, ...] = ()  # a request with one of these gets IIS's page for HTTP 401
    basic_authentication: bool = True  # or else a 401 offers only Negotiate and NTLM
    password_dates_kept: bool = True  # or else any date just means "expires as usual"


def dialect(name: str) -> Switches:
    if name == "plain":
        return Switches()
    if name == "literal":
        return _literal()
    return Switches(
        like_matching=True,
        error_statuses=True,
        byte_order_mark=True,
        odd_spellings=True,
        user_request_ids=False,
        chained_gets=False,
        page_cap=3,
        repeats_last_page=True,
        parent_filter=False,
        omitted_plans_enabled=False,
        user_plans_replace=False,
        deprovisioning_ends_provisioned=False,
        any_set_provisions=True,
        enabling_leaves_pending=True,
        held_status_pending=True,
        removed_recipients_stay=True,
        provisioning_requests=2,
        only_guide_owners=True,
        recipients_match_by_name=True,
        session_cookies=True,
    )


def _literal() -> Switches:
    """Only what the guide, the recordings or a public client shows."""
    return Switches(
        error_statuses=True,
        byte_order_mark=True,
        user_request_ids=False,
        removed_recipients_stay=True,
        provisioning_requests=1,
        only_guide_owners=True,
        parent_filter_taken=False,
        several_users_taken=False,
        several_plans_asked=False,
        users_searched_everywhere=False,
        all_users_services=False,
        unheld_services_shown=False,
        instances_asked_anywhere=False,
        unprovisioned_instances=False,
        users_instances_by_get=False,
        queries_inside_instances=False,
        page_size_alone=False,
        held_plans_switched=False,
        relay_types_known=False,
        resells_everything=False,
        group_type_respelt=False,
        every_user_service_has_plans=False,
    )


DIALECTS = ("plain", "awkward")  # the two that answer every question, in opposite ways
ALL_DIALECTS = (*DIALECTS, "literal")
