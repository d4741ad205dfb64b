"""What the simulated installation offers. The plans and properties are invented; real ones differ."""

from __future__ import annotations

import dataclasses
from collections.abc import Mapping

Defaults = Mapping[str, str]


@dataclasses.dataclass(frozen=True)
class Plan:
    name: str
    full_name: str
    properties: Defaults = dataclasses.field(default_factory=dict)


@dataclasses.dataclass(frozen=True)
class Service:
    name: str
    full_name: str
    customer_plans: tuple[Plan, ...] = (Plan("Default", "Default"),)
    user_plans: tuple[Plan, ...] = (Plan("STANDARD", "Standard"),)
    properties: Defaults = dataclasses.field(default_factory=dict)
    hidden_properties: Defaults = dataclasses.field(default_factory=dict)
    user_properties: Defaults = dataclasses.field(default_factory=dict)
    settings: Defaults = dataclasses.field(default_factory=dict)  # by tag, the XML inside it
    user_roles: tuple[str, ...] = ()  # granted along with the service
    offerings: tuple[tuple[str, str], ...] = ()  # name and display name
    applications: tuple[tuple[str, str], ...] = ()  # collection and name
    has_instances: bool = False
    planless: bool = False  # users can have it, though it has no user plans
    several_plans: bool = False
    location: str = ""  # where it is not the customer's
    stored_as: str = ""  # where several services share a name

    @property
    def key(self) -> str:
        return self.stored_as or self.name

    @property
    def is_for_users(self) -> bool:
        return bool(self.user_plans) or self.planless


_RESOURCES = {
    "resourceconfiguration": "<resource><name>Databases</name><limit>1</limit></resource>"
    "<resource><name>Storage</name><limit>500</limit></resource>"
}
BUILT_IN = ("Proxy", "ServiceAdmins")
WITHOUT_USER_PLANS = "BlackBerry5"  # on a server where some service for users has none

_SERVICES = (
    Service("Proxy", "Customer Portal Settings", (), ()),
    Service("ServiceAdmins", "Service Administration", (), ()),
    Service("ADSync", "AD Sync", user_plans=()),
    Service("BlackBerry5", "BlackBerry 5"),
    Service("Citrix", "Citrix", applications=(("Farm A", "Word"), ("Farm A", "Excel"), ("Farm B", "Word"), ("Farm B", "Ledger"))),
    Service(
        "CRM2011",
        "Customer Relationship Management 2011",
        user_plans=(Plan("FULL", "Full"), Plan("LIMITED", "Limited")),
        properties={"Currency": "EUR"},
        has_instances=True,
    ),
    Service("DNS", "DNS", (), ()),
    Service(
        "FSS",
        "File Sharing",
        (Plan("Basic", "Basic"), Plan("FULL", "FULL")),
        (Plan("FULL", "Full", {"HomeFolder": "False"}), Plan("READ", "Read"), Plan("LIST", "List")),
        properties={"QuotaMB": "1024"},
        hidden_properties={"FileShareServer": ""},
    ),
    Service(
        "HostedAppsandDesktops",
        "Hosted Apps and Desktops",
        (Plan("SharedsiteWebInterfacemode", "Shared Site Web Interface"), Plan("PrivateSite", "Private Site")),
        (Plan("DESKTOPS", "Desktops"), Plan("OFFICEAPPS", "Office Apps"), Plan("DEVTOOLS", "Developer Tools")),
        offerings=(("Desktop01", "Standard Desktop"), ("Ledger01", "Ledger"), ("Draw01", "Drawing")),
        user_roles=("Hosted Apps and Desktops User",),
        several_plans=True,
    ),
    Service(
        "HE",
        "Hosted Exchange",
        (Plan("Basic", "Basic", {"MaxRecipients": "500"}), Plan("PublicFolders", "Public Folders", {"MaxRecipients": "500"})),
        (
            Plan("EX_BASIC", "Ex Basic", {"MailboxSizeMB": "2048"}),
            Plan("EX_FULL", "Ex Full", {"MailboxSizeMB": "51200"}),
            Plan("EX_KIOSK", "Ex Kiosk"),
        ),
        user_properties={"ForwardTo": ""},
        settings={
            "authoritativedomains": "<domain>{domain}</domain>",
            "domains": '<domain type="authoritative">{domain}</domain>',
            "UpdateEmailAddressPolicy": "False",
            "customeraddressformats": "<customerwide>False</customerwide>"
            + "".join(
                f"<address><example>{example}@{{domain}}</example><domain>{{domain}}</domain><pattern>{pattern}</pattern>"
                "<primary>False</primary><assigned>False</assigned></address>"
                for example, pattern in (
                    ("FLastname", "%1g%s"),
                    ("Firstname", "%g"),
                    ("FirstnameL", "%g%1s"),
                    ("Firstname.Lastname", "%g.%s"),
                )
            ),
            "mailboxstoragelimit": "Unlimited",
            "publicfolder": "<overridetemplate>False</overridetemplate><create>False</create>"
            "<storagelimit>Unlimited</storagelimit>"
            "<warninglimit>Unlimited</warninglimit><itemlimit>Unlimited</itemlimit>",
        },
        user_roles=("Exchange Users", "My Exchange Service"),
    ),
    Service("LyncHosted", "Lync 2010 for Hosters"),
    Service("LyncEnterprise", "Lync Enterprise"),
    Service("MARCH", "Mail Archiving", properties={"RetentionDays": "365", "ArchivePassword": ""}),
    Service("SQL2005Hosting", "Microsoft SQL Server Hosting", settings=_RESOURCES, has_instances=True),
    Service("MySQL", "MySQL", user_plans=(), settings=_RESOURCES),
    Service("OCS", "Office Communication Server 2007"),
    Service("Reseller", "Reseller", (), ()),
    Service("SharePoint2010", "SharePoint 2010", properties={"SiteTitle": ""}, settings=_RESOURCES, has_instances=True),
    Service("VirtualMachine", "Virtual Machine", user_plans=()),
    Service("WinWebHost", "Windows Web-Hosting", properties={"HostHeader": ""}, has_instances=True),
)
_RESOLD = "".join(
    f"<service><name>{service.name}</name><enabled>True</enabled><userlimit>Unlimited</userlimit></service>"
    for service in _SERVICES
    if service.name not in BUILT_IN
)
SERVICES = tuple(
    dataclasses.replace(service, settings={"services": _RESOLD}) if service.name == "Reseller" else service
    for service in _SERVICES
)

EXCHANGE_VERSIONS = ("2013", "2010", "2007")

ADMINISTRATOR_ROLES = ("Customer Administrator", "Service Administrator", "User Administrator", "User and Service Administrator")
DEFAULT_ROLES = (
    *ADMINISTRATOR_ROLES,
    "Reporting Users",
    "Help Desk",
    "Exchange Users",
    "My Exchange Service",
    *(f"{service.full_name} {kind}" for service in SERVICES[2:] for kind in ("Service Administrator", "User")),
)
ROLES = (*DEFAULT_ROLES, "API Access")

# A property that mirrors a field maps to that field's tag.
CUSTOMER_MIRRORS = {
    "FullName": "fullname",
    "ContactName": "contactname",
    "ContactEmailAddress": "contactemail",
    "Email   ": "contactemail",
    "Email": "contactemail",
    "Address": "address",
    "BillingID": "billingid",
}
CUSTOMER_PROPERTIES = {
    "City": "",
    "Country": "",
    "ZipCode": "",
    "State": "",
    "isPrepay": "0",
    "MinimumPasswordAge": "0",
    "PortalApiKey": "",
}
USER_MIRRORS = {"givenName": "firstname", "sn": "lastname"}
USER_PROPERTIES = {"title": "", "employeeID": "", "VoicemailPassword": ""}
DIRECTORY_PROPERTIES = {"company": "", "mobile": "", "postalCode": "", "c": ""}
NUMERIC_FLAGS = ("isPrepay",)
SECRET_PROPERTIES = ("ArchivePassword", "PortalApiKey", "VoicemailPassword")
SUGGESTED_FILE_SERVER = "FILES01"

GROUP_CHOICES = {
    "grouptype": tuple(f"{reach}_{use}" for use in ("Distribution", "Security") for reach in ("Universal", "Global", "Local")),
    "memberjoinrestriction": ("Closed", "Open", "ApprovalRequired"),
    "memberdepartrestriction": ("Closed", "Open", "ApprovalRequired"),
}
