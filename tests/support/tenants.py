"""A tenant that uses nearly every field, and the tasks that the role `tenant` makes of it."""

from support.harness import ACME

RICH = {
    "tenant_customer": {
        **ACME,
        "billing_id": "0123",
        "domains": ["shop.example"],
        "address": "1 High Street\nLeeds",
        "phone": "+44 113 496 0000",
        "roles": {"add": ["API Access"], "remove": ["DNS User"]},
        "password_policy": {"minimum_length": 9, "allow_never_expires": True},
        "properties": {"Country": "NO", "City": "{{ x }}"},
    },
    "tenant_services": [
        {
            "name": "HE",
            "version": "2010",
            "customer_plan": {"name": "Public Folders", "properties": {"MaxRecipients": "50"}},
            "user_plans": ["Ex Basic", {"name": "Ex Full", "user_limit": 10, "properties": {"MailboxSizeMB": "9000"}}],
            "settings": {"publicfolder": {"create": True}},
        },
        {"name": "FSS", "user_limit": 5, "billed": False, "properties": {"FileShareServer": "FILES01"}},
        {"name": "HostedAppsandDesktops", "offerings": ["Ledger"]},
        {"name": "SharePoint2010"},
        {"name": "SharePoint2010", "instance": "Intranet", "properties": {"SiteTitle": "1e3"}},
        {"name": "MySQL", "settings": {"resourceconfiguration": {"resource": [{"name": "Databases", "limit": 4}]}}},
    ],
    "tenant_users": [
        {"name": "zed", "upn": "zed@acme.example", "services": [{"name": "HE", "user_plans": ["Ex Full"]}]},
        {
            "name": "kim",
            "upn": "kim@acme.example",
            "full_name": "{{ 1+1 }}",
            "department": "0123",
            "account_expires": "2099-01-31",
            "password_never_expires": True,
            "primary_email": "kim@shop.example",
            "email_addresses": ["k@acme.example"],
            "roles": ["Help Desk"],
            "properties": {"title": "NO"},
            "additional_properties": {"c": "NO"},
            "settings": {"customfield1": "null"},
            "services": [
                {"name": "HE", "user_plans": [{"name": "Ex Basic", "properties": {"MailboxSizeMB": "1"}}]},
                {"name": "HostedAppsandDesktops", "user_plans": ["Desktops", "Office Apps"], "offerings": ["Ledger"]},
                {"name": "SharePoint2010", "instance": "Intranet"},
            ],
        },
        {"name": "away", "enabled": False, "services": [{"name": "FSS", "user_plans": ["Read"]}]},
    ],
    "tenant_contacts": [{"name": "Auditor", "email": "audit@ledger.example", "country": "NO", "postcode": "0150"}],
    "tenant_distribution_groups": [
        {"name": "All", "email": "all@acme.example", "members": ["Sales", "zed"], "owners": ["zed"], "hidden": True},
        {"name": "Sales", "email": "sales@acme.example", "members": ["kim", "Auditor", "All"], "send_as": ["kim"]},
    ],
    "tenant_approval_providers": [
        {
            "name": "Workflow Groups",
            "groups": [
                {
                    "name": "Gate",
                    "members": ["zed"],
                    "subscriptions": [{"scope": "services", "service": "DNS", "event": "Provision"}],
                }
            ],
        }
    ],
}


def tasks(tenant, code="ACME"):
    groups = tenant.get("tenant_distribution_groups", [])
    inside = [
        *(("service", item) for item in tenant.get("tenant_services", [])),
        ("users", {"users": tenant.get("tenant_users", [])}),
        *(("contact", item) for item in tenant.get("tenant_contacts", [])),
        *(("distribution_group", {"name": item["name"], "email": item["email"]}) for item in groups),
        *(("distribution_group", item) for item in groups),
        *(("approval_provider", item) for item in tenant.get("tenant_approval_providers", [])),
    ]
    return [("customer", tenant["tenant_customer"]), *((name, {"customer": code, **item}) for name, item in inside)]


def apply(cpsm, tenant):
    cpsm.set_up(*tasks(tenant))
