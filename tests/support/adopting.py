"""Adopting into files in process, and a help desk that changes a tenant at random."""

import contextlib
import dataclasses
import difflib
import functools
import random

from ansible.template import Templar

from ansible_collections.cloudportal.cpsm.plugins.module_utils.edge.runner import execute
from ansible_collections.cloudportal.cpsm.plugins.plugin_utils.adopt import staff
from ansible_collections.cloudportal.cpsm.plugins.plugin_utils.adopt.task import TenantFile, adopting
from ansible_collections.cloudportal.cpsm.plugins.plugin_utils.tenant_file.values import Templating
from support.files import loader, source
from support.harness import module

AWKWARD_TEXT = ("{{ 6*7 }}", "No", "01234", "#1", "a: b", "Zoë's [desk], 2", "Finance")


def host(**variables):
    return Templating(loader(), Templar(loader()), {"omit": "__omit__", **variables})


class Kept:
    """A tenant file that somebody keeps, and its server."""

    def __init__(self, cpsm, path, content=None):
        self.cpsm, self.path = cpsm, path
        if content is not None:
            path.write_bytes(content.encode() if isinstance(content, str) else content)

    @property
    def text(self):
        return self.path.read_bytes().decode()

    def apply(self, **keys):
        result = self.cpsm.call("tenant", tenant={**source().describe(None, str(self.path)), **keys})
        assert not result.get("failed"), result["msg"]
        self.cpsm.state()
        return result

    def adopt(self, check=False, fails=False, **options):
        start = len(self.cpsm.log)
        operation = adopting(TenantFile(str(self.path), host()))
        result = execute(operation, {**self.cpsm.connection, "src": str(self.path), **options}, check)
        assert bool(result.get("failed")) == fails, result["msg"]
        assert not self.cpsm.writes(start)
        return result

    def staff(self, job, check=False, **options):
        operation = module(f"cpsm_{job}").OPERATION
        run = functools.partial({"joiner": staff.join, "leaver": staff.leave}[job], host())
        arguments = {**self.cpsm.connection, "customer": "ACME", "tenant_file": str(self.path), **options}
        result = execute(dataclasses.replace(operation, run=run), arguments, check)
        self.cpsm.state()
        return result

    def assert_is_the_servers(self):
        """Applying it writes nothing, even if all that it does not name is to go. Nor is anything left to adopt."""
        start, before = len(self.cpsm.log), self.path.stat()
        result = self.apply(tenant_prune="all", tenant_unlisted_users="delete", tenant_revive=True)
        assert not self.cpsm.writes(start), result["plan"]
        again = self.adopt()
        assert not again["changed"], again["adopted"]
        assert (self.path.stat().st_ino, self.path.stat().st_mtime_ns) == (before.st_ino, before.st_mtime_ns)


class HelpDesk:
    """A task may be refused, as a real one may. `touched` has the names of the users, contacts and groups that were meant."""

    def __init__(self, cpsm, seed):
        self.cpsm, self.random, self.story = cpsm, random.Random(seed), []
        self.pick = self.random.choice

    def work(self, count):
        for name in self.random.choices([name for name in vars(HelpDesk) if name.startswith("do_")], k=count):
            getattr(self, name)()
            self.cpsm.state()

    def call(self, module_name, **arguments):
        result = self.cpsm.call(module_name, **({} if module_name == "customer" else {"customer": "ACME"}), **arguments)
        self.story.append((module_name, arguments, result.get("msg")))

    def user(self):
        return self.pick([user.name for user in self.cpsm.acme.users.values() if user.name != "admin_ACME"] or ["nobody"])

    def recipient(self, items):
        return self.pick([item for item in items if item.enabled] or [None])

    def new_name(self):
        return f"n{len(self.story)}"

    def do_joiner(self):
        name = self.new_name()
        more = {
            "department": self.pick(("Legal", "Ops")),
            "first_name": "Jo",
            "last_name": "No",
            "phone": self.pick(AWKWARD_TEXT),
        }
        user = {"name": name, "upn": f"{name}@acme.example", **dict(self.random.sample(list(more.items()), 2))}
        services = self.pick(([], [{"name": "HE", "user_plan": self.pick(("Ex Basic", "Ex Full"))}]))
        self.call("users", users=[{**user, "services": services}])

    def do_field(self):
        options = {
            "department": self.pick(("Legal", "Ops", "", *AWKWARD_TEXT)),
            "phone": self.pick(("", *AWKWARD_TEXT)),
            "upn": f"{self.new_name()}@acme.example",
            "primary_email": f"{self.new_name()}@acme.example",
            "email_addresses": self.pick(([], {"add": [f"{self.new_name()}@acme.example"]})),
            "roles": self.pick((["User Administrator"], {"remove": ["Help Desk"]})),
            "account_expires": self.pick(("2099-01-31", "never")),
            "properties": {"title": self.pick(AWKWARD_TEXT)},
        }
        self.call("user", name=self.user(), **dict(self.random.sample(list(options.items()), 2)))

    def do_leaver(self):
        self.call("leaver", user=self.user(), mode=self.pick(("disable", "deprovision", "delete")), successor="admin")

    def do_return(self):
        self.call("user", name=self.user(), enabled=True)

    def do_users_service(self):
        change = self.pick(({"user_plan": "Ex Full"}, {"user_plan": "Ex Basic"}, {"state": "absent"}))
        self.call("service", user=self.user(), name="HE", **change)

    def do_service(self):
        service = self.pick(
            (
                {"name": "FSS", "properties": {"FileShareServer": "FILES01"}, "user_limit": 30},
                {"name": "SharePoint2010", "instance": "Intranet"},
                {"name": "HE", "user_plans": {"add": [{"name": self.pick(("Ex Kiosk", "Ex Full")), "user_limit": 20}]}},
                {"name": "HE", "user_limit": self.pick((50, "unlimited"))},
                {"name": "DNS", "state": self.pick(("present", "absent"))},
            )
        )
        self.call("service", **service)
        if service["name"] in ("FSS", "SharePoint2010"):
            self.call("service", user=self.user(), **{key: service[key] for key in ("name", "instance") if key in service})

    def do_customer(self):
        options = ({"phone": self.pick(AWKWARD_TEXT)}, {"domains": {"add": [f"{self.new_name()}.example"]}}, {"full_name": "No"})
        self.call("customer", name="ACME", **self.pick(options))

    def do_members(self):
        if group := self.recipient(self.cpsm.acme.groups):
            contact = self.recipient(self.cpsm.acme.contacts)
            option = self.pick(("members", "members", "members", "owners", "send_as"))
            member = contact.fields["email"] if contact and self.random.random() < 0.2 else self.user()
            self.call(
                "distribution_group", name=group.fields["displayname"], **{option: {self.pick(("add", "remove")): [member]}}
            )

    def do_new_recipient(self):
        name = self.new_name()
        if self.random.random() < 0.5:
            self.call("contact", name=name, email=f"{name}@one.example", city=self.pick(AWKWARD_TEXT))
        else:
            self.call("distribution_group", name=name, members=[self.user()], hidden=self.random.random() < 0.5)

    def do_deletion(self):
        kind, items = self.pick((("contact", self.cpsm.acme.contacts), ("distribution_group", self.cpsm.acme.groups)))
        if item := self.recipient(items):
            self.call(kind, name=item.fields["displayname"], state="absent")

    def do_rename(self):
        if contact := self.recipient(self.cpsm.acme.contacts):
            self.story.append(("rename", contact.fields["displayname"]))
            contact.fields["displayname"] = self.new_name()

    def do_approval(self):
        group = self.pick(({"members": {"add": [self.user()]}}, {"state": "absent"}, {"timeout_days": 3}))
        self.call("approval_provider", name="Workflow Groups", groups=[{"name": self.pick(("Gate", "Board")), **group}])


@contextlib.contextmanager
def edits(file, *expected):
    """The block must make just these lines come and go."""
    before = file.text.splitlines()
    yield
    diff = difflib.unified_diff(before, file.text.splitlines(), n=0, lineterm="")
    lines = [line for line in diff if not line.startswith(("@@", "+++", "---"))]
    assert lines == list(expected), "\n".join(lines)
