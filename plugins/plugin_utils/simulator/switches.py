"""Where the real server's behaviour is not known, the simulator has a switch."""

from __future__ import annotations

import dataclasses


@dataclasses.dataclass
class Switches:
    # The dialects set these opposite ways. A client must cope with both.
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


def dialect(name: str) -> Switches:
    if name == "plain":
        return Switches()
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
    )


DIALECTS = ("plain", "awkward")
