"""The README's plan, task and command are true."""

import yaml

from support.commands import code_blocks
from support.harness import MODULES, ROOT


def test_the_plan_the_task_and_the_command(ansible, plain):
    (tenant,), (task,) = code_blocks("README.md", "yaml"), code_blocks("README.md", "yml")
    plain.call("tenant", tenant=yaml.safe_load(tenant))
    ansible.write("acme.yml", tenant.replace("limit: 10", "limit: 20").replace("    upn:", "    department: IT\n    upn:"))
    (plan,) = code_blocks("README.md", "text")
    assert plan.rpartition("=")[0] in ansible.playbook("plan", "-e", "tenant_src=acme.yml")

    ansible.tasks(yaml.safe_load(task))
    ansible.run("bash", "-ec", code_blocks("README.md", "sh")[-1])
    assert (plain.user("kim").fields["department"], plain.user("kim").enabled) == ("Legal", False)


def test_every_module_and_page_is_listed():
    readme = (ROOT / "README.md").read_text()
    pages = [f"(docs/{path.name})" for path in (ROOT / "docs").glob("*.md")]
    assert [name for name in (*(f"`{module}`" for module in MODULES), *pages) if name not in readme] == []
