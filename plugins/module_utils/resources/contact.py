"""Exchange contacts."""

from __future__ import annotations

from ..engine import ref
from ..engine.fields import Field, Table
from .exchange import NAME_FIELD, SHARED_FIELDS, ExchangeObjects, email_field
from .mail import CONTACT


class Contacts(ExchangeObjects):
    kind = ref.CONTACT
    tag = CONTACT
    noun = "Contact"
    table = Table(
        NAME_FIELD,
        email_field(required=True),
        Field("first_name", "firstname"),
        Field("last_name", "lastname"),
        Field("initials", "initials"),
        Field("job_title", "jobtitle"),
        Field("company", "companyname"),
        Field("phone", "businessphone"),
        Field("fax", "businessfax"),
        Field("home_phone", "homephone"),
        Field("mobile", "mobile"),
        Field("web_page", "webpage"),
        Field("street", "street"),
        Field("city", "city"),
        Field("state_province", "state"),
        Field("country", "country"),
        Field("postcode", "postcode"),
        *SHARED_FIELDS,
    )
