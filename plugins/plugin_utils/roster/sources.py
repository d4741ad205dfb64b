"""The tools whose exports and templates are read with no option. This is data: layout.py and fitting.py act on it.

Headings are written in lower case, without spaces or punctuation. Entra's are the attribute in their brackets.
"""

from __future__ import annotations

from collections.abc import Mapping
from typing import NamedTuple


class LeftOut(NamedTuple):
    """Rows that are no users of the customer's."""

    what: str
    headings: str
    pattern: str  # for the whole cell, in any case
    doubtful: bool = False  # in a list that could be kept by hand, such a row may be meant


class Source(NamedTuple):
    title: str
    identity: str  # one of these headings must be there
    signs: str  # one of these tells the source, whatever else is there
    takes: Mapping[str, object]  # as the option `columns`. Of several for one option, the first with a value counts.
    others: str  # its other headings. A * ends a prefix.
    left_out: tuple[LeftOut, ...] = ()
    password_hash: str = ""  # a value under this heading means that the password is a hash
    always: str = ""  # a heading that the tool never leaves out
    only_by_sign: bool = False  # its headings are everyday ones, so it takes a sign that the option `columns` does not map


_BUILT_IN = "a built-in or system account"
_KINDS = "recipienttypedetails recipienttype mailboxtype"
_GUESTS = (
    LeftOut("a guest", "usertype", "guest"),
    LeftOut("a guest", "userprincipalname benutzerprinzipalname username [userprincipalname]", ".*#EXT#.*"),
)
_NOT_PEOPLE = (
    *_GUESTS,
    LeftOut(
        _BUILT_IN,
        "samaccountname alias userprincipalname benutzerprinzipalname",
        r"(krbtgt(_\w+)?|DefaultAccount|WDAGUtilityAccount|SUPPORT_388945a0|(MSOL|AAD|Sync_.+)_[0-9a-f]{12}|SM_[0-9a-f]{17}"
        r"|HealthMailbox[0-9a-f]{7,}|(DiscoverySearch|System)Mailbox ?\{.*|(FederatedEmail|Migration)\.[0-9a-f-]{36}"
        r"|Exchange_Online-ApplicationAccount|\$[0-9A-Z]{6}-[0-9A-Z]{12}|[^@]+\$)(@.*)?",
    ),
    LeftOut(_BUILT_IN, "samaccountname alias", "Administrat(or|eur)|Administrador|Guest|Gast|Invité|Invitado", doubtful=True),
    LeftOut(_BUILT_IN, "sid objectsid", r"S-1-5-21-.*-50[0-4]|X'0105.{44}f[4-8]010000'"),
    LeftOut("a group, computer, contact or other object", "objectclass", r"(?!.*(user|inetOrgPerson|\.)).+|.*computer.*"),
    LeftOut(_BUILT_IN, "iscriticalsystemobject", "true"),
    LeftOut(_BUILT_IN, _KINDS, "(Discovery|Arbitration|Monitoring|(Aux)?AuditLog|PublicFolder|System)( ?Mailbox)?"),
    LeftOut(
        "a shared, room or equipment mailbox",
        _KINDS,
        r"(Remote ?)?(Shared|Room|Equipment|Resource|Scheduling|Team|Group)( ?Mailbox)?( \(.*\))?",
    ),
    LeftOut("a guest", _KINDS, "Guest ?Mail ?User"),
    LeftOut("a group, computer, contact or other object", _KINDS, ".*(Group|Contact)"),
    LeftOut("a deleted account", "softdeletiontimestamp deleteddatetime", r"\d.*"),
)

# Scripts mix the properties of several tools, and a blocked account must not come out enabled for that.
BLOCKED = {
    "enabled": "enabled",
    "accountenabled": "enabled",
    "useraccountcontrol": "user_account_control",
    "blockcredential": "not:enabled",
    "accountdisabled": "not:enabled",
}

# Options of ours that mean something else in an export, or that the customer's policy at CPSM decides.
NOT_OURS = ("state", "password_never_expires", "password_expires")

_DIRECTORY = {
    "samaccountname": "name",
    "userprincipalname": "upn",
    "displayname": "full_name",
    "name": "full_name",
    "cn": "full_name",
    "givenname": "first_name",
    "surname": "last_name",
    "sn": "last_name",
    "emailaddress": "primary_email",
    "mail": "primary_email",
    "proxyaddresses": "proxy_addresses",
    "officephone": "phone",
    "telephonenumber": "phone",
    "department": "department",
    "office": "location",
    "physicaldeliveryofficename": "location",
    "accountexpirationdate": "account_expires",
    "accountexpires": "account_expires",
}
_DIRECTORY_OTHERS = """
    accountlockouttime admincount badlogoncount badpasswordtime badpwdcount c cannotchangepassword city co codepage company
    country countrycode created createtimestamp description division enabled employeeid employeenumber employeetype
    extensionattribute* facsimiletelephonenumber fax homedirectory homedrive homepage homephone info initials instancetype
    ipphone l lastlogon* legacyexchangedn lockedout logoncount mailnickname manager memberof middlename mobile mobilephone
    modified msds* msexch* objectcategory objectclass organization othername pager passwordexpired passwordlastset
    passwordneverexpires passwordnotrequired pobox postalcode primarygroup* profilepath pwdlastset samaccounttype scriptpath
    st state streetaddress targetaddress title usnchanged usncreated whenchanged whencreated wwwhomepage
"""
_GOOGLE_STATUS = {"option": "enabled", "values": {"Active": True, "Suspended": False, "Archived": False}}

# The first that fits is taken.
SOURCES = (
    Source(
        "Microsoft Entra's template for creating users",
        identity="[userprincipalname]",
        signs="[userprincipalname]",
        takes={
            "[userprincipalname]": "upn",
            "[displayname]": "full_name",
            "[givenname]": "first_name",
            "[surname]": "last_name",
            "[passwordprofile]": "password",
            "[accountenabled]": "not:enabled",  # its heading asks "Block sign in"
            "[mail]": "primary_email",
            "[telephonenumber]": "phone",
            "[department]": "department",
            "[physicaldeliveryofficename]": "location",
            "[officelocation]": "location",
        },
        others="[*",
        left_out=(
            *_GUESTS,
            LeftOut("the template's example", "[displayname] [userprincipalname]", r"Example: .*|chris@contoso\.com"),
        ),
    ),
    Source(
        "a user list of Google Workspace",
        identity="emailaddress",
        signs="emailaddressrequired orgunitpath passwordhashfunction 2svenrolled statusreadonly",
        takes={
            "emailaddress": "primary_email",
            "firstname": "first_name",
            "lastname": "last_name",
            "password": "password",
            "changepasswordatnextsignin": "change_password_at_next_logon",
            "newstatusuploadonly": _GOOGLE_STATUS,
            "statusreadonly": _GOOGLE_STATUS,
            "workphone": "phone",
            "workphone1": "phone",
            "department": "department",
        },
        others="""
            advancedprotection* buildingid costcenter driveusage emailusage employeeid employeetitle employeetype floorname
            floorsection homeaddress* homephone* homesecondaryemail lastsignin licenses manager manageremail mobilephone*
            newlicenses newprimaryemail photosusage recoveryemail recoveryphone secondaryemail storage* totalstorage
            workaddress* worksecondaryemail 2sv*
        """,
        password_hash="passwordhashfunction",
    ),
    Source(
        "an export of Get-Mailbox",
        identity="alias userprincipalname samaccountname primarysmtpaddress",
        signs="primarysmtpaddress recipienttypedetails exchangeguid prohibitsendquota",
        takes={
            "alias": "name",
            "samaccountname": "name",
            "userprincipalname": "upn",
            "displayname": "full_name",
            "name": "full_name",
            "firstname": "first_name",
            "lastname": "last_name",
            "primarysmtpaddress": "primary_email",
            "windowsemailaddress": "primary_email",
            "emailaddresses": "email_addresses",
            "phone": "phone",
            "department": "department",
            "office": "location",
        },
        others="""
            accountdisabled archive* customattribute* database delivertomailboxandforward externaldirectoryobjectid
            forwarding* guid hiddenfromaddresslistsenabled identity ismailboxenabled issuewarningquota legacyexchangedn
            litigationhold* organizationalunit prohibitsend* recipienttype servername whenmailboxcreated
        """,
        left_out=_NOT_PEOPLE,
    ),
    Source(
        "a list of the Exchange admin centre",
        identity="emailaddress",
        signs="recipienttype mailboxtype",
        takes={"emailaddress": "primary_email", "displayname": "full_name", "alias": "name", "name": "full_name"},
        others="archivestatus database hiddenfromaddresslists lastmodified* recipienttype mailboxtype",
        left_out=_NOT_PEOPLE,
        only_by_sign=True,
    ),
    Source(
        "Microsoft 365's export of active users",
        identity="userprincipalname benutzerprinzipalname",
        signs="blockcredential dirsyncenabled lastdirsynctime licenseassignmentdetails strongpasswordrequired "
        "anmeldeinformationenblockieren",
        takes={
            "userprincipalname": "upn",
            "displayname": "full_name",
            "firstname": "first_name",
            "lastname": "last_name",
            "proxyaddresses": "proxy_addresses",
            "phonenumber": "phone",
            "department": "department",
            "office": "location",
            "signinstatus": {"option": "enabled", "values": {"Allowed": True, "Blocked": False}},
            "benutzerprinzipalname": "upn",
            "anzeigename": "full_name",
            "vorname": "first_name",
            "nachname": "last_name",
            "proxyadressen": "proxy_addresses",
            "telefonnummer": "phone",
            "abteilung": "department",
            "anmeldeinformationenblockieren": "not:enabled",
        },
        others="""
            alternateemailaddresses city country countryregion fax islicensed lastpasswordchangetimestamp licenses lizenzen
            mobilephone oathtokenmetadata objectid passwordneverexpires postalcode preferreddatalocation preferredlanguage
            releasetrack softdeletiontimestamp state streetaddress title usagelocation whencreated
        """,
        left_out=_NOT_PEOPLE,
    ),
    Source(
        "Microsoft Entra's download of users",
        identity="userprincipalname",
        signs="accountenabled creationtype directorysynced onpremisessyncenabled identityissuer createddatetime",
        takes={
            "userprincipalname": "upn",
            "displayname": "full_name",
            "givenname": "first_name",
            "surname": "last_name",
            "mail": "primary_email",
            "proxyaddresses": "proxy_addresses",
            "telephonenumber": "phone",
            "businessphones": "phone",
            "department": "department",
            "officelocation": "location",
            "physicaldeliveryofficename": "location",
        },
        others="""
            agegroup alternateemailaddress assignedlicenses authentication* city companyname consentprovidedforminor country
            deleteddatetime employee* externaluserstate* id identities invitationstate jobtitle legalagegroupclassification
            mailnickname mobile mobilephone objectid onpremises* othermails postalcode preferredlanguage state streetaddress
            usagelocation usertype
        """,
        left_out=_NOT_PEOPLE,
    ),
    Source(
        "an export of csvde",
        identity="samaccountname userprincipalname",
        signs="dn",
        takes=_DIRECTORY,
        others=_DIRECTORY_OTHERS,
        left_out=_NOT_PEOPLE,
        always="dn",
    ),
    Source(
        "an export of Get-ADUser",
        identity="samaccountname userprincipalname",
        signs="distinguishedname objectguid sid objectsid canonicalname lastlogondate passwordlastset useraccountcontrol",
        takes=_DIRECTORY,
        others=_DIRECTORY_OTHERS,
        left_out=_NOT_PEOPLE,
    ),
    Source(
        "Microsoft 365's template for adding users",
        identity="username",
        signs="officenumber",
        takes={
            "username": "upn",
            "displayname": "full_name",
            "firstname": "first_name",
            "lastname": "last_name",
            "officephone": "phone",
            "department": "department",
        },
        others="address alternateemailaddress city countryorregion fax jobtitle mobilephone stateorprovince ziporpostalcode",
        left_out=_GUESTS,
    ),
)
