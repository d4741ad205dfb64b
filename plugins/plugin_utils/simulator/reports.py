"""Reports: queries on the database, answered in XML or as tab-separated text."""

from __future__ import annotations

from xml.etree.ElementTree import Element

from .model import World
from .wire import Node, RefusalError, add, fill, like

_REPORTS = ("Customers with Query", "Customers with Stored Procedure")
_COLUMNS = {
    "CustomerID": "int",
    "Name": "nvarchar",
    "Label": "nvarchar",
    "BillingID": "nvarchar",
    "Users": "int",
    "Enabled": "bit",
    "Created": "datetime",
    "ParentID": "int",
}


def find(reply: Element) -> None:
    for name in _REPORTS:
        add(fill(add(reply, "report"), name=name, description=None), "parameter", name="Name")


def get(world: World, query: Node, reply: Element) -> None:
    name = next((name for name in _REPORTS if name.lower() == query.word("name").lower()), None)
    if name is None:
        raise RefusalError(14, f"Report '{query.word('name')}' not found.")
    parameters = {item.element.get("name"): item.value for item in query.all("parameter")}
    columns = [item.value for item in query.all("column")] or list(_COLUMNS)
    if set(parameters) - {"Name"} or set(columns) - set(_COLUMNS):
        raise RefusalError(13, "The report has no such parameter or column.")
    query.number("timeout")
    pattern = like(parameters.get("Name", "%"))
    rows = [
        dict(
            zip(
                _COLUMNS,
                (
                    customer.id,
                    customer.name,
                    customer.fields["fullname"],
                    customer.fields.get("billingid", ""),
                    len(customer.users),
                    customer.enabled,
                    "1/5/2026 8:36:22 PM",
                    world.customers[customer.parent.lower()].id if customer.parent else "",
                ),
            )
        )
        for customer in world.customers.values()
        if pattern.fullmatch(customer.name)
    ]
    result = add(fill(add(reply, "report"), name=name, description=None), "result")
    for column in columns:
        add(result, "column", column, type=_COLUMNS[column])
    form = query.one("dataformat")
    options = {} if form is None else {key: value.lower() == "true" for key, value in form.element.attrib.items()}
    if form and form.value.strip() == "tsv":
        lines = [columns] if options.get("header") else []
        lines += [[str(row[column]) for column in columns] for row in rows]
        add(result, "data", "\n" + "".join("\t".join(line) + "\n" for line in lines) + "      ")
        return
    for row in rows:
        node = add(result, "row")
        for column in columns:
            add(node, column if options.get("columnnames") else "value", row[column])
